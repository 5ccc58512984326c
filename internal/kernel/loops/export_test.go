package loops

// UseAssembly lets the tests in package loops_test, which may import package bch, choose the twins.
var UseAssembly = &useAssembly
