package compare

import (
	"math"
	"testing"
)

// Our BER is 1e-6 at 7.1 dB, to within 1 %.
func TestATablesOwnUncertaintyDecides(t *testing.T) {
	for table, want := range map[string]Verdict{
		"snr,ber\n7.1,1.3e-6":                                     Agrees,
		"snr,ber,sem\n7.1,1.3e-6,3e-8":                            Disagrees,
		"snr,ber\n7.1,3e-6":                                       Disagrees,
		"snr,ber,lower,upper\n7.1,3e-6,5e-7,3.1e-6":               Agrees,
		"snr,ber,lower,upper\n7.1,3e-6,2.9e-6,1e-5":               Disagrees,
		"snr,bit_errors,bits\n7.1,300,1e8":                        Agrees, // which is three of our bursts
		"snr,bit_errors,bits\n7.1,130000,1e11":                    Disagrees,
		"snr,bit_errors,bits\n7.1,0,1e8":                          Agrees,
		"snr,bit_errors,bits\n7.1,0,1e11":                         Disagrees,
		"snr,ber,sem\n7,1.3e-5,1e-7\n7.2,1.3e-7,1e-7":             Agrees,
		"snr,ber,sem\n7,1.5e-5,1e-7\n7.2,1.5e-7,1e-9":             Disagrees,
		"snr,ber,sem\n7.104,1e-6,1e-9\n7.2,1e-7,1e-10":            Agrees, // its SNRs may be rounded
		"snr,ber,upper\n7,1e-5,\n7.1,0,1e-9\n7.2,1e-7,\n7.3,0,1.": Disagrees,
	} {
		c, err := withTable(t, counted(t, "7.1", 10_000), table)
		if err != nil || len(c.Pairs) != 1 || c.Judge(0.001, false) != want {
			t.Errorf("%q gives %d pairs with p = %g, error %v", table, len(c.Pairs), PValue(c.Pairs), err)
		}
	}
}

func TestTheEndOfAnIntervalScoresAsItsLevelSays(t *testing.T) {
	for table, want := range map[string]float64{
		"snr,ber,lower,upper\n7.1,5e-7,1e-7,1e-6":       1.96,
		"snr,ber,lower,upper\n7.1,2e-6,1e-6,9e-6":       -1.96,
		"snr,ber,lower 99,upper 99\n7.1,5e-7,1e-7,1e-6": 2.576,
		"snr,ber,pm\n7.1,8e-7,2e-7":                     1,
	} {
		c, err := withTable(t, counted(t, "7.1", 1_000_000), table)
		if err != nil || math.Abs(c.Pairs[0].Z-want) > 0.01 {
			t.Errorf("%q gives z = %.3f, error %v", table, c.Pairs[0].Z, err)
		}
	}
}

// Both points of the table are low by 1.5 standard errors, however many of ours lie between them.
func TestPairsThatShareATablesPointCountOnce(t *testing.T) {
	c, err := withTable(t, counted(t, "7:0.005:7.1", 10_000), "snr,ber,sem\n7,7e-6,2e-6\n7.1,7e-7,2e-7")
	if err != nil || len(c.Pairs) != 21 || c.Judge(0.01, true) != Agrees {
		t.Errorf("%d pairs give p = %g, error %v", len(c.Pairs), PValue(c.Pairs), err)
	}
}

func TestABoundThatNoPointMeetsLeavesAStrictTestComplete(t *testing.T) {
	c, err := withTable(t, counted(t, "7.1", 100), "snr,ber,upper\n7.1,1e-6,\n7.5,0,1e-9")
	if err != nil || c.Judge(0.001, true) != Agrees {
		t.Errorf("the reference has %+v, error %v", c.Reference, err)
	}
}
