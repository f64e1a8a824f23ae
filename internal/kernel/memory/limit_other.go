//go:build !unix

package memory

func processLimit() Size { return unlimited }
