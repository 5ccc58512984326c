package simd

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The generator takes the vector registers 16 to 31 when it runs out of others. Those need AVX-512,
// so the kernel would pass every test on a CPU that has it, and crash on the rest.
func TestOnlyAVX512KernelsUseItsRegisters(t *testing.T) {
	forbidden := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+|K[0-7])\b|Requires:.*AVX512`)
	for _, path := range []string{"kernels_amd64.s", "../loops/loops_amd64.s"} {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		functions := strings.Split(string(text), "\n// func ")[1:]
		if len(functions) == 0 {
			t.Errorf("found no function in %s", path)
		}
		for _, function := range functions {
			name, _, _ := strings.Cut(function, "(")
			if found := forbidden.FindString(function); found != "" && !strings.HasSuffix(name, "AVX512") {
				t.Errorf("%s has %q", name, found)
			}
		}
	}
}
