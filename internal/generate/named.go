package generate

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// families holds the benchmarks' bases that one number describes: about how many statements they have.
var families = map[string]func(size int) string{
	"taxonomy":          Taxonomy,
	"compound-taxonomy": CompoundTaxonomy,
	"ladder":            func(size int) string { return Ladder((size + 1) / 2) },
	"random":            func(size int) string { return Random(1, max(size*3/4, 1), size, 0) },
}

// Families returns the names that Family takes.
func Families() []string { return slices.Sorted(maps.Keys(families)) }

// Family writes a base of the benchmarks, with about so many statements.
func Family(name string, size int) (string, error) {
	switch write, known := families[name]; {
	case !known:
		return "", fmt.Errorf("there is no family %q; the families are %s", name, strings.Join(Families(), ", "))
	case size < 1:
		return "", errors.New("a family needs at least 1 rule")
	default:
		return write(size), nil
	}
}
