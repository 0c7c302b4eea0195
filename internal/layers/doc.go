// Package layers holds the test that keeps the architecture: imports point down
// the list of packages, and each outside library stays in the package that wraps it.
package layers
