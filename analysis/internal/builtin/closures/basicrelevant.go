package closures

// Basic relevant closure may set aside any rule of a minimal conflict with the antecedent.
func init() { register(Closure{Name: "basic-relevant", Column: 4, method: relevance{}}) }
