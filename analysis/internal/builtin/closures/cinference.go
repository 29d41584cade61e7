package closures

// cInference gives each rule of finite rank an impact, and each world the cost of the rules that it breaks. Impacts
// accept A |~ B when the cheapest world of A & B costs less than the cheapest of A & !B. A question is entailed
// when all impacts that accept the rules accept it too. That lies between preferential closure and System W.
type cInference struct{}

func init() { register(Closure{Name: "c-inference", method: cInference{}}) }

func (cInference) entails(in *inquiry) bool {
	// Just the worlds that break no rule cost nothing, since a rule's falsifiers cost more than some world does.
	if in.rank == 0 {
		return rational{}.entails(in)
	}
	return preferential{}.entails(in) || systemW{}.entails(in) && in.rejectingImpacts() == nil
}

func (cInference) explain(in *inquiry) Evidence {
	if (preferential{}).entails(in) {
		evidence := preferential{}.explain(in)
		evidence.SettledBy = "preferential"
		return evidence
	}
	bySystemW := systemW{}.explain(in)
	if bySystemW.Counterexample != nil {
		return in.checked(in.impactsFavouring(bySystemW.Dropped), nil)
	}
	if in.rank > 0 {
		if search := in.rejectingImpacts(); search != nil {
			return in.checked(search.wholeBase(in), search.contests[1:])
		}
	}
	return Evidence{Support: bySystemW.Support, Dropped: bySystemW.Dropped}
}
