package app

import (
	"bytes"
	"crypto/rand"
	"encoding/hex"
	"slices"
	"strings"
	"time"

	"flsusers/internal/token"
)

// A refresh token is a family, which finds its sign-in, and a secret that is replaced at each use.
//
// Each secret follows from the one before and a stored salt. So a retry or a second tab gets the same successor as the first use did,
// and the tokens never branch: a thief and the owner hold one chain, and whoever falls behind on it ends the sign-in.

// grace is how long a token that has been used still leads to the present one.
const grace = 30 * time.Second

// Chain is what is stored of a sign-in's refresh tokens. Its JSON form is in the database.
type Chain struct {
	Present []byte `json:"present,omitempty"`
	// Recent are those that were used within the grace, oldest first.
	Recent []link `json:"recent,omitempty"`
}

type link struct {
	Hash   []byte    `json:"hash"`
	Salt   string    `json:"salt"`
	UsedAt time.Time `json:"used_at"`
}

// FamilyOf is the same for all refresh tokens of a sign-in.
func FamilyOf(refreshToken string) string {
	family, _, _ := strings.Cut(refreshToken, ".")
	return family
}

// Begin returns the first refresh token.
func (c *Chain) Begin() string {
	first := token.Refresh.New() + "." + token.Random()
	c.Present = hashOf(first)
	return first
}

// Follow takes a token of the chain's family, and returns the one to use next.
func (c *Chain) Follow(used string, now time.Time) (next string, err error) {
	const mostKept = 20
	c.Recent = slices.DeleteFunc(c.Recent, func(l link) bool { return now.Sub(l.UsedAt) > grace })
	hash := hashOf(used)
	if bytes.Equal(hash, c.Present) {
		c.Recent = append(c.Recent[max(len(c.Recent)-mostKept, 0):], link{hash, rand.Text(), now})
	}
	at := slices.IndexFunc(c.Recent, func(l link) bool { return bytes.Equal(l.Hash, hash) })
	if at < 0 {
		return "", ErrUsedTwice
	}
	next = used
	for _, l := range c.Recent[at:] {
		next = FamilyOf(next) + "." + hex.EncodeToString(hashOf(l.Salt+next))
	}
	c.Present = hashOf(next)
	return next, nil
}
