// Package threads keeps a build that is linked to the C library within a limit on addresses, as ulimit -v sets it.
//
// The program has no C code. But wherever a C compiler is installed, go install without -tags netgo links it to that
// library, because the flag parser imports net. Its threads are then the C library's, and glibc reserves 72 MB of
// addresses for each. Importing this package makes such a build start afresh with small threads, if there is a limit.
package threads
