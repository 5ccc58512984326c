package decoder

import (
	"reflect"
	"strings"
	"testing"

	"scc-sim/internal/window"
)

// Each of these calls would fault on a window that lacks what it reads, so it must not compile.
func TestAViewLacksWhatItCannotServe(t *testing.T) {
	views := []reflect.Type{
		reflect.TypeFor[*window.Group](), reflect.TypeFor[window.MarkedGroup](),
		reflect.TypeFor[window.SoftGroup](), reflect.TypeFor[window.RewritableGroup](),
	}
	for operation, want := range map[string][4]bool{
		"DecodePlainly":     {true, true, true, true},
		"CorrectWithin":     {false, true, true, true},
		"Class":             {false, true, true, true},
		"TryRandomHUBs":     {false, true, false, false},
		"TryLeastReliable":  {false, false, true, true},
		"ScaledReliability": {false, false, false, true},
		"RewriteUnreliable": {false, false, false, true},
	} {
		for i, view := range views {
			if _, has := view.MethodByName(operation); has != want[i] {
				t.Errorf("%v has %s: %t", view, operation, has)
			}
		}
	}
}

func TestAWrongDeclarationIsNamed(t *testing.T) {
	if err := CheckKinds(); err != nil {
		t.Fatal(err)
	}
	defer func(kinds []*Kind) { Kinds = kinds }(Kinds)
	builtIn, limit := Kinds[:len(Kinds):len(Kinds)], &Option{Name: "limit"}
	for want, kind := range map[string]*Kind{
		"decoder mine: it has no Rule":         {Name: "mine"},
		"decoder isabm: another decoder":       {Name: "isabm", Rule: Standard.Rule},
		"decoder My One: the name":             {Name: "My One", Rule: Standard.Rule},
		"decoder mine: the default of --limit": {Name: "mine", Rule: Standard.Rule, Defaults: Settings{limit.At(4)}},
		"decoder mine: --iterations has two":   {Name: "mine", Rule: Standard.Rule, Defaults: Settings{Iterations.At(4)}},
	} {
		Kinds = append(builtIn, kind)
		if err := CheckKinds(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}
