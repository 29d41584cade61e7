% Rational Closure, in the same solves as BaseRank: add this file to each step of base_rank.lp.
%
% The first level that shows either atom for a question is the rank of its antecedent.
% The question is entailed unless that level shows it falsified. If no level shows
% either, the antecedent is impossible, and the question holds vacuously.
%
% For an open question, keep only the ranks below its antecedent's in the facts, and run
%
%   clingo --enum-mode=brave --quiet=1 -c asked=1 formulas.lp answer.lp facts.lp

#show verified(Q)  : question(Q,A,B), holds(A), holds(B).
#show falsified(Q) : question(Q,A,B), holds(A), not holds(B).
