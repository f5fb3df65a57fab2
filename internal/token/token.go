// Package token states the kinds of the tokens and secrets that we hand out, and the prefix of each.
//
// A prefix is hashed with the rest of its token, so nobody can change a token's kind.
package token

import (
	"crypto/rand"
	"strings"
)

// Kind says what a token may do.
type Kind struct {
	Prefix string
	// IsScript marks a token that a program uses at the API. It cannot do what needs a sign-in by password.
	IsScript bool
	// IsReadOnly and IsMembersOnly limit such a token further.
	IsReadOnly, IsMembersOnly bool
	// IsApp marks an app's access token.
	IsApp bool
}

// Package db has released these two prefixes as constants.
const (
	MembersOnlyPrefix = "fls_members_"
	ReadOnlyPrefix    = "fls_read_"
)

// The kinds that the API takes.
var (
	SignIn           = Kind{}
	FullAPI          = Kind{Prefix: "fls_api_", IsScript: true}
	MembersOnlyAPI   = Kind{Prefix: MembersOnlyPrefix, IsScript: true, IsMembersOnly: true}
	ReadOnlyAPI      = Kind{Prefix: ReadOnlyPrefix, IsScript: true, IsReadOnly: true}
	AdministeringApp = Kind{Prefix: "fls_app_", IsScript: true, IsApp: true}
	MembersOnlyApp   = Kind{Prefix: "fls_members_app_", IsScript: true, IsApp: true, IsMembersOnly: true}

	forTheAPI = []Kind{FullAPI, MembersOnlyAPI, ReadOnlyAPI, AdministeringApp, MembersOnlyApp}
)

// The kinds that only OpenID Connect takes. The API looks them up as sign-ins, and finds none.
var (
	Identity  = Kind{Prefix: "fls_id_"}
	Refresh   = Kind{Prefix: "fls_refresh_"}
	AppSecret = Kind{Prefix: "fls_secret_"}
)

// New returns a new token of this kind.
func (k Kind) New() string {
	return k.Prefix + Random()
}

// Random returns 260 random bits as text.
func Random() string {
	return rand.Text() + rand.Text()
}

// KindOf returns the kind that the API takes a token for. The longest prefix decides, and a token without one is a sign-in.
func KindOf(text string) Kind {
	found := SignIn
	for _, kind := range forTheAPI {
		if strings.HasPrefix(text, kind.Prefix) && len(kind.Prefix) > len(found.Prefix) {
			found = kind
		}
	}
	return found
}

// KindsWithin returns the kinds whose prefix stands anywhere in a text, such as a header that another server will read.
func KindsWithin(text string) (found []Kind) {
	for _, kind := range forTheAPI {
		if strings.Contains(text, kind.Prefix) {
			found = append(found, kind)
		}
	}
	return found
}
