package oidc

import (
	"crypto/x509"
	"sync"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"flsusers/internal/app"
)

// Signer signs ID tokens and logout tokens.
type Signer struct {
	// Issuer is the public URL.
	Issuer string

	// parsedKeys has a *rsa.PrivateKey for each key's id.
	parsedKeys sync.Map
}

// The types in a token's header. They keep one kind from being taken for the other.
const (
	idTokenType     = "JWT"
	logoutTokenType = "logout+jwt" //nolint:gosec // It is no secret.
)

func (s *Signer) sign(key app.Key, tokenType jose.ContentType, claims any) (string, error) {
	private, err := s.parse(key)
	if err != nil {
		return "", err
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: private}, new(jose.SignerOptions).WithType(tokenType))
	if err != nil {
		return "", err
	}
	return jwt.Signed(signer).Claims(claims).Serialize()
}

func (s *Signer) parse(key app.Key) (jose.JSONWebKey, error) {
	private, isKnown := s.parsedKeys.Load(key.ID)
	if !isKnown {
		var err error
		if private, err = x509.ParsePKCS8PrivateKey(key.PrivateKey); err != nil {
			return jose.JSONWebKey{}, err
		}
		s.parsedKeys.Store(key.ID, private)
	}
	return jose.JSONWebKey{Key: private, KeyID: key.ID, Algorithm: string(jose.RS256), Use: "sig"}, nil
}

func (s *Signer) publicKeys(keys []app.Key) (set jose.JSONWebKeySet, err error) {
	for _, key := range keys {
		private, err := s.parse(key)
		if err != nil {
			return set, err
		}
		set.Keys = append(set.Keys, private.Public())
	}
	return set, nil
}
