package tableout

import (
	"strings"
	"testing"
)

func TestAlignedTablesFitTheirWidth(t *testing.T) {
	var table Table
	table.Add(Text("sabm").Named("decoder"), Int(256).Named("n"), Text("6.983").Named("snr_db"),
		Cell{}.Named("gain_db"), Text("it fell short of the target by far").Named("remark"))
	table.Add(Text("isabm").Named("decoder"), Int(256).Named("n"), Text("6.564").Named("snr_db"),
		Text("0.701").Named("gain_db"), Text("fine").Named("remark"))
	for width, want := range map[int]string{
		0: `
decoder  n    snr_db  gain_db  remark
sabm     256  6.983   -        it fell short of the target by far
isabm    256  6.564   0.701    fine
`, 56: `
decoder  n    snr_db  gain_db  remark
sabm     256  6.983   -        it fell short of the
                               target by far
isabm    256  6.564   0.701    fine
`, 44: `
# n=256
decoder  snr_db  gain_db
sabm     6.983   -
isabm    6.564   0.701

decoder  remark
sabm     it fell short of the target by far
isabm    fine
`} {
		var got strings.Builder
		if err := table.writeAligned(&got, width); err != nil || "\n"+got.String() != want {
			t.Errorf("at width %d:\n%s%v\nwant%s", width, &got, err, want)
		}
	}
}
