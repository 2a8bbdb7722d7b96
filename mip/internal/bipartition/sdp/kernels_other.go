//go:build !amd64 || purego

package sdp

func fastestKernels(plain bool) kernels { return portableKernels(plain) }
