// Package app holds the rules about a club's apps, and about sign-ins at them. It knows no protocol and no SQL.
package app

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"slices"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/refusal"
)

// Max is how many there can be.
const Max = 100

// App is a program that has its users sign in here.
type App struct {
	ID                          uuid.UUID
	Name                        string
	RedirectURIs, SignedOutURIs []string
	Rights
	// SecretHash is nil for a public app.
	SecretHash []byte
	MakerName  string
	CreatedAt  time.Time
}

// Rights say who may sign in, and what the app's tokens can do. A change of these ends all sign-ins at the app.
type Rights struct {
	IsPublic, MayUseAPI, MayAdminister bool
	ClubID, RoleID                     uuid.NullUUID
}

// Check takes a catalog that has the app's club and role, if they exist.
func (a *App) Check(catalog account.Catalog) account.Problems {
	const longestName = 100
	problems := slices.Concat(
		account.CheckText("name", a.Name, longestName), checkURIs("redirectUris", a.RedirectURIs), checkURIs("signedOutUris", a.SignedOutURIs))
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
	hasClub := !a.ClubID.Valid || a.ClubID.UUID == user.ClubID
	return hasClub && (!a.RoleID.Valid || slices.Contains(user.RoleIDs, a.RoleID.UUID))
}

// NewSecret replaces the app's, and returns it.
func (a *App) NewSecret() string {
	secret := newSecret("fls_secret_")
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

func newSecret(prefix string) string {
	return prefix + rand.Text() + rand.Text()
}

func hashOf(secret string) []byte {
	hash := sha256.Sum256([]byte(secret))
	return hash[:]
}
