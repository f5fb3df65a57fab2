package document

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"flsusers/graph/internal/executable"
	"flsusers/graph/internal/fault"
)

// manyMerges is a valid document whose fragments meet in 2^levels different sets.
func manyMerges(levels int) string {
	query := `{ __type(name: "User") { ...f0_0 } }`
	for level := range levels {
		next := fmt.Sprint("...f", level+1)
		query += fmt.Sprintf(" fragment f%d_0 on __Type { a: ofType { %s_0 %[2]s_1 } b: ofType { %[2]s_0 } }", level, next)
		for i := 1; i <= level; i++ {
			query += fmt.Sprintf(" fragment f%d_%d on __Type { a: ofType { %s_%d } b: ofType { %[3]s_%[4]d } }", level, i, next, i+1)
		}
	}
	for i := range levels + 1 {
		query += fmt.Sprintf(" fragment f%d_%d on __Type { name }", levels, i)
	}
	return query
}

// It counts allocated bytes, which follow the work and do not depend on the machine's pace.
func TestCheckingMergedFieldsCostsLittle(t *testing.T) {
	const mostBytes = 10 << 20
	reader := NewReader(executable.NewExecutableSchema(executable.Config{}).Schema(), false)
	repeated := strings.Repeat("...{", 8) + strings.Repeat(" id", 2900) + strings.Repeat("}", 8)
	for name, c := range map[string]struct {
		query string
		code  any
	}{
		"many merges":            {manyMerges(10), nil},
		"too many merges":        {manyMerges(15), fault.LimitExceeded},
		"repeats":                {"{ viewer {" + repeated + "} }", nil},
		"repeats and a conflict": {"{ viewer {" + repeated + " id: version } }", fault.ValidationFailed},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, errs := reader.parse(c.query)
		runtime.ReadMemStats(&after)

		var code any
		if len(errs) > 0 {
			code = errs[0].Extensions["code"]
		}
		if code != c.code {
			t.Errorf("%s: got %v, want the code %v", name, errs, c.code)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > mostBytes {
			t.Errorf("%s: allocated %d bytes", name, allocated)
		}
	}
}
