// Package app is the home of a club's apps: their settings, who may sign in at them, and each step of such a sign-in.
//
// It knows no protocol and no SQL. Package oidc speaks to the apps, and package db provides the Storage.
package app

import (
	"crypto/sha256"
	"crypto/subtle"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
	"flsusers/internal/token"
	"flsusers/internal/webhook"
)

// Max is how many there can be.
const Max = 100

// App is a program that has its users sign in here.
type App struct {
	ID                          uuid.UUID
	Name                        string
	RedirectURIs, SignedOutURIs []string
	// BackchannelLogoutURI is where the app is told that a sign-in has ended. HomeURL is where members open it. Each may be empty.
	BackchannelLogoutURI, HomeURL string
	// ConfirmsAccount asks a user who is signed in already before going on to the app.
	ConfirmsAccount bool
	Rights
	// SecretHash is nil for a public app.
	SecretHash []byte
	// The maker's names are the present ones.
	MakerID                  uuid.UUID
	MakerName, MakerUserName string
	CreatedAt                time.Time
	// Trouble is nil unless the app has failed to take a logout notice. It has done so since TroubleSince.
	Trouble      *webhook.Failure
	TroubleSince *time.Time
}

// Rights say who may sign in, and what the app's tokens can do. A change of these ends all sign-ins at the app.
type Rights struct {
	IsPublic, MayUseAPI, MayAdminister bool
	NeedsProvedAddress                 bool
	ClubID, RoleID                     uuid.NullUUID
}

// Settle checks an app that was added or edited, and returns a secret if it now needs one that it lacked.
// The catalog has the app's club and role, if they exist. A refusal is an error of type account.Problems.
func (a *App) Settle(catalog account.Catalog) (secret string, err error) {
	for _, text := range []*string{&a.Name, &a.BackchannelLogoutURI, &a.HomeURL} {
		*text = strings.TrimSpace(*text)
	}
	switch problems := a.check(catalog); {
	case problems != nil:
		return "", problems
	case a.IsPublic:
		a.SecretHash = nil
	case len(a.SecretHash) == 0:
		secret = a.NewSecret()
	}
	return secret, nil
}

func (a *App) check(catalog account.Catalog) account.Problems {
	const longestName = 100
	problems := slices.Concat(
		account.CheckText("name", a.Name, longestName),
		checkURIs("redirectUris", a.RedirectURIs),
		checkURIs("signedOutUris", a.SignedOutURIs),
		checkLogoutURI("backchannelLogoutUri", a.BackchannelLogoutURI),
		checkHomeURL("homeUrl", a.HomeURL),
	)
	refuse := func(reason refusal.Reason, field account.Field, isWrong bool) {
		if isWrong && !problems.Names(field) {
			problems = append(problems, account.Refuse(reason, field)...)
		}
	}
	refuse(refusal.ValueRequired, "redirectUris", len(a.RedirectURIs) == 0)
	refuse(refusal.AdministeringNeedsAPI, "mayAdminister", a.MayAdminister && !a.MayUseAPI)
	refuse(refusal.UnknownClub, "clubId", a.ClubID.Valid && !catalog.HasClub(a.ClubID.UUID))
	if role := catalog.Roles[a.RoleID.UUID]; a.RoleID.Valid {
		refuse(refusal.UnknownRole, "roleId", role == nil || role.IsDeleted)
		refuse(refusal.RoleOfOtherClub, "roleId", !role.IsOpenTo(a.ClubID.UUID))
		refuse(refusal.RoleNeedsClub, "roleId", !a.CanRelyOn(a.RoleID.UUID))
	}
	return problems
}

// CanRelyOn is false for a role that the administrator of any club could give, unless the app is one club's.
func (a *App) CanRelyOn(role uuid.UUID) bool {
	return a.ClubID.Valid || slices.Contains(account.PrivilegedRoles, role)
}

// Admits reports whether the user has the app's club and role. The SQL function app_admits is its twin.
func (a *App) Admits(user *account.User) bool {
	return a.admitsClub(user.ClubID) && (!a.RoleID.Valid || slices.Contains(user.RoleIDs, a.RoleID.UUID))
}

func (a *App) admitsClub(clubID uuid.UUID) bool {
	return !a.ClubID.Valid || a.ClubID.UUID == clubID
}

// NewSecret replaces the app's, and returns it.
func (a *App) NewSecret() string {
	secret := token.AppSecret.New()
	a.SecretHash = hashOf(secret)
	return secret
}

// HasSecret takes "" for the secret of a public app.
func (a *App) HasSecret(secret string) bool {
	if a.IsPublic {
		return secret == ""
	}
	return subtle.ConstantTimeCompare(hashOf(secret), a.SecretHash) == 1
}

// newAccessToken returns one of the kind that fits the app's rights.
func (a *App) newAccessToken() string {
	switch {
	case a.MayAdminister:
		return token.AdministeringApp.New()
	case a.MayUseAPI:
		return token.MembersOnlyApp.New()
	}
	return token.Identity.New()
}

func hashOf(secret string) []byte {
	hash := sha256.Sum256([]byte(secret))
	return hash[:]
}
