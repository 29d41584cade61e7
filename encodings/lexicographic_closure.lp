% Lexicographic closure, for one question. The facts must hold all finite ranks.
%
%   clingo --opt-strategy=usc --quiet=1 -c asked=1 formulas.lp lexicographic_closure.lp facts.lp
%
% The question is entailed when the optimum shows it verified. When there is no
% answer set, the antecedent is impossible, and the question holds vacuously.
%
% For an open question, take the consequences of all the best worlds:
%
%   clingo --opt-strategy=usc --opt-mode=optN --enum-mode=brave --quiet=1 -c asked=1 formulas.lp lexicographic_closure.lp answer.lp facts.lp

:- question(asked,A,_), not holds(A).

% The best worlds break the fewest rules, and a higher rank outweighs all lower ones.
#minimize { 1@N+1,R : rank(R,N), defeasible(R,A,B), holds(A), not holds(B) }.

% A tie is a "no", so among the best worlds prefer one that falsifies the question.
#minimize { 1@0 : question(asked,_,B), holds(B) }.

#show verified(asked)  : question(asked,_,B), holds(B).
#show falsified(asked) : question(asked,_,B), not holds(B).
