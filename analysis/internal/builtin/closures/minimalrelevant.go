package closures

// Minimal relevant closure may set aside only the lowest-ranked rules of each minimal conflict with the antecedent.
func init() {
	register(Closure{Name: "minimal-relevant", Column: 5, method: relevance{lowestOnly: true}})
}
