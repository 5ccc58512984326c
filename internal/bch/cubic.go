package bch

// cubics solve y^3 + py + q = 0 where it has three roots. The third is the sum of the other two.
//
// With y = z sqrt(p), it becomes z^3 + z = sqrt(q^2/p^3). So one table serves every p and q but zero.
type cubics struct {
	// rootLogs has the logs of two z, by any sum of two logs that makes q^2/p^3. They are equal if there are not three.
	rootLogs [expMask + 1][2]uint16
	// promising is 1 where rootLogs has roots, or p or q is zero.
	promising [expMask + 1]uint8
	cubeRoots [elementMask + 1][2]uint16 // by q, for p = 0: two y, or zeros

	logSquare, logFifth, logInverseCube [elementMask + 1]uint16
}

func (a *algebra) tabulateCubics() {
	rootLogs, cubeRoots := map[element][]uint16{}, map[element][]uint16{}
	for power := range int(a.order) {
		z := a.alpha(power)
		cube := a.pow(z, 3)
		key := a.pow(cube^z, 2)
		rootLogs[key] = append(rootLogs[key], uint16(power))
		cubeRoots[cube] = append(cubeRoots[cube], uint16(z))
	}
	for x := range a.order + 1 {
		a.logSquare[x] = a.logOfPower(x, 2)
		a.logFifth[x] = a.logOfPower(x, 5)
		a.logInverseCube[x] = a.logOfPower(x, -3)
		if len(cubeRoots[x]) == 3 {
			a.cubeRoots[x] = [2]uint16(cubeRoots[x])
		}
	}
	for sum := range 2 * a.order {
		if logs := rootLogs[a.exp(sum)]; len(logs) == 3 {
			a.rootLogs[sum] = [2]uint16(logs)
			a.promising[sum] = 1
		}
	}
	for sum := logOfZero; sum < len(a.promising); sum++ {
		a.promising[sum] = 1
	}
}
