package builtin

// basicRelevant may set aside any rule of a minimal conflict with the antecedent.
var basicRelevant = relevance{}
