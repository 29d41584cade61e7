//go:build !js

package grammar

const deepest = 1000
