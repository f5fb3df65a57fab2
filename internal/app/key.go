package app

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
)

// Key signs ID tokens.
type Key struct {
	ID string
	// PrivateKey is RSA, in PKCS #8.
	PrivateKey  []byte
	IsPublished bool
}

// NewKey takes a moment.
func NewKey() Key {
	const bits = 2048
	private, _ := rsa.GenerateKey(rand.Reader, bits)   // The size is allowed, and crypto/rand never fails.
	encoded, _ := x509.MarshalPKCS8PrivateKey(private) // It knows RSA.
	return Key{ID: rand.Text(), PrivateKey: encoded}
}
