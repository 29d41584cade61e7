package encodings_test

import (
	"fmt"
	"io/fs"

	"github.com/klm-lang/klm/encodings"
)

func Example() {
	names, _ := fs.Glob(encodings.Programs, "literal/*")
	fmt.Println(names)
	// Output: [literal/base_rank.lp literal/rational_closure.lp]
}
