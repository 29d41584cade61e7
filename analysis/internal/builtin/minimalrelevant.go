package builtin

// minimalRelevant may set aside only the lowest-ranked rules of each minimal conflict with the antecedent.
var minimalRelevant = relevance{lowestOnly: true}
