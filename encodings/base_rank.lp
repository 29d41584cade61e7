% One step of BaseRank: the rules that get rank `level`.
%
%   clingo --enum-mode=brave --quiet=1 -c level=0 formulas.lp base_rank.lp facts.lp
%
% A rule is tolerated when some world keeps all remaining rules and satisfies its
% antecedent. The brave consequences are what some world shows, so one solve finds
% a whole rank. Add the result to the facts, and solve again with the next level.
% When nothing is shown, the remaining rules have rank infinity. When there is no
% answer set, the base is inconsistent.
%
% On a large base, --heuristic=Domain --dom-mod=true,show --restart-on-model helps:
% each world then tolerates many rules, so that few worlds are needed.

#const level = 0.

#show rank(R,level) : defeasible(R,A,_), not ranked(R), holds(A).
