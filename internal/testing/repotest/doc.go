// Package repotest tests the project as a whole: the direction of its imports,
// its public names, its arithmetic on arm64, and its documentation.
package repotest
