//go:build !js

package yield

func pause() {}
