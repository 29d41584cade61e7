% The last step of both relevant closures. Add the set_aside atoms that the closure's
% program showed to the facts, and reason classically from all other rules:
%
%   clingo --enum-mode=brave --quiet=1 -c asked=1 formulas.lp relevant.lp answer.lp facts.lp

#defined set_aside/1.

:- defeasible(R,A,B), not set_aside(R), holds(A), not holds(B).
