package account

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/refusal"
)

var towPilot, instructor, board = uuid.New(), uuid.New(), uuid.New()

// baseOf is what the history says about an earlier state. Like the history, it has passed through JSON.
func baseOf(earlier, now *User) (base Base) {
	former := map[Field]any{}
	for _, changed := range Diff(&earlier.Profile, &now.Profile) {
		former[changed.Field] = changed.Before
	}
	text, _ := json.Marshal(former) //nolint:errchkjson // A failure would leave the base empty, and fail the tests.
	_ = json.Unmarshal(text, &base)
	return base
}

func saved(user *User, patch Patch) *User {
	change := Rules{}.Update(Operator, user, patch)
	return &change.After
}

// formOf holds every field of the user.
func formOf(user *User) Patch {
	form := Patch{}
	for _, field := range fields {
		form[field.name] = field.value.fromHistory(field.value.get(&user.Profile))
	}
	return form
}

func TestMerging(t *testing.T) {
	t.Parallel()
	ids := func(roles ...uuid.UUID) []uuid.UUID { return append([]uuid.UUID{}, roles...) }
	start := saved(member, Patch{RoleIDs: ids(towPilot, instructor), EmailConfirmed: false})
	for _, c := range []struct {
		about         string
		theirs, edits Patch
		want          string
	}{
		{"different fields", Patch{Remarks: "theirs"}, Patch{FriendlyName: "mine"}, "sets friendlyName"},
		{"no edit", Patch{Remarks: nil, RoleIDs: nil, MemberNumber: "7"}, nil, "ok"},
		{"the same edit", Patch{Remarks: "both"}, Patch{Remarks: "both"}, "ok"},
		{"other line ends are no edit", Patch{Remarks: "theirs"}, Patch{Remarks: "two\r\nlines"}, "ok"},
		{"empty text is null", Patch{MemberNumber: "7"}, Patch{MemberNumber: ""}, "ok"},
		{"two conflicts", Patch{Remarks: "a", Locale: "fr"}, Patch{Remarks: nil, Locale: "it"}, "CONFLICT remarks, CONFLICT locale"},
		{"a mistake beside a conflict", Patch{Remarks: "a"}, Patch{Remarks: "b", UserName: ""}, "REQUIRED userName, CONFLICT remarks"},
		{"a mistake in a conflict", Patch{UserName: "a"}, Patch{UserName: ""}, "REQUIRED userName"},
		{"null for a number", nil, Patch{LanguageID: nil}, "REQUIRED languageId"},
		{"roles in another order", Patch{RoleIDs: ids(board)}, Patch{RoleIDs: ids(instructor, towPilot)}, "ok"},
		{"roles from both", Patch{RoleIDs: ids(towPilot)}, Patch{RoleIDs: ids(towPilot, instructor, board)}, "sets roleIds"},
		{"roles sent twice", nil, Patch{AddRoleIDs: ids(board)}, "INVALID roleIds"},
		{"a state sent twice", nil, Patch{StateInput: StatusActive}, "INVALID state"},
		{"a confirmation of the former address", Patch{NotificationEmail: "new@example.org"}, Patch{EmailConfirmed: true}, "CONFLICT emailConfirmed"},
		{
			"a confirmation of the same new address", Patch{NotificationEmail: "new@example.org"},
			Patch{NotificationEmail: "new@example.org", EmailConfirmed: true}, "sets emailConfirmed",
		},
		{"a move", Patch{ClubID: otherClub}, Patch{RoleIDs: ids(board), MemberNumber: "7"}, "CONFLICT roleIds, CONFLICT memberNumber"},
		{"a move, and another edit", Patch{ClubID: otherClub}, Patch{Remarks: "mine"}, "sets remarks"},
		{"a move with the number that they gave", Patch{MemberNumber: "7"}, Patch{ClubID: otherClub, MemberNumber: "7"}, "sets clubId"},
		{"a move without it", Patch{MemberNumber: "7"}, Patch{ClubID: otherClub}, "sets clubId, memberNumber"},
		{"the same move", Patch{ClubID: otherClub}, Patch{ClubID: otherClub, MemberNumber: "7"}, "sets memberNumber"},
	} {
		now, form := saved(start, c.theirs), formOf(start)
		maps.Copy(form, c.edits)
		if got := outcome(Rules{}.Merge(Operator, now, form, baseOf(start, now))); got != c.want {
			t.Errorf("%s: got %q, want %q", c.about, got, c.want)
		}
	}
}

func TestMergingTheOtherInputsOfAField(t *testing.T) {
	t.Parallel()
	unlisted := saved(member, Patch{AccountState: int32(11)})
	for _, c := range []struct {
		about        string
		start        *User
		theirs, sent Patch
		want         string
	}{
		{"an untouched state", member, Patch{AccountState: Disabled}, Patch{StateInput: StatusActive}, "ok"},
		{"an unlisted number is untouched too", unlisted, nil, Patch{StateInput: StatusDisabled}, "ok"},
		{"two states", member, Patch{AccountState: Disabled}, Patch{StateInput: StatusLocked}, "CONFLICT state"},
		{"no state", member, nil, Patch{StateInput: nil}, "REQUIRED state"},
		{"a role that was given since", member, Patch{AddRoleIDs: []uuid.UUID{board}}, Patch{RemoveRoleIDs: []uuid.UUID{board}}, "sets roleIds"},
		{"a role after a move", member, Patch{ClubID: otherClub}, Patch{AddRoleIDs: []uuid.UUID{board}}, "CONFLICT addRoleIds"},
		{"no role after a move", member, Patch{ClubID: otherClub}, Patch{AddRoleIDs: []uuid.UUID{}, RemoveRoleIDs: []uuid.UUID{}}, "ok"},
	} {
		now := saved(c.start, c.theirs)
		if got := outcome(Rules{}.Merge(Operator, now, c.sent, baseOf(c.start, now))); got != c.want {
			t.Errorf("%s: got %q, want %q", c.about, got, c.want)
		}
	}
}

// choices lists test values for every field except the roles. The lists are short, so that edits often collide or restore an
// earlier value.
var choices = map[Field][]any{
	ClubID:                       {ourClub, otherClub},
	FriendlyName:                 {"Name", "Anna", "Beat"},
	NotificationEmail:            {"name@example.org", "new@example.org"},
	PersonID:                     {nil, board, towPilot},
	Remarks:                      {nil, "a", "b"},
	UserName:                     {"name", "anna"},
	AccountState:                 {Active, locked, Disabled},
	LastPasswordChangeOn:         {nil, time.Date(2026, 5, 3, 0, 21, 28, 443023000, time.FixedZone("", 7200))},
	ForcePasswordChangeNextLogon: {true, false},
	EmailConfirmed:               {true, false},
	LanguageID:                   {German, int32(2)},
	Locale:                       {nil, "fr", "it"},
	MemberNumber:                 {nil, "7", "8"},
}

var someRoles = []uuid.UUID{towPilot, instructor, board, WorkflowExecutor}

// editAtRandom returns a whole form, filled from the user, in which up to three fields may be edited.
func editAtRandom(random *rand.Rand, user *User) Patch {
	form := formOf(user)
	for range random.IntN(4) {
		field := fields[random.IntN(len(fields))].name
		if field != RoleIDs {
			if len(choices[field]) == 0 {
				panic("add a few values for " + string(field) + " to choices in merge_test.go")
			}
			form[field] = choices[field][random.IntN(len(choices[field]))]
			continue
		}
		form[RoleIDs] = slices.DeleteFunc(slices.Clone(someRoles), func(uuid.UUID) bool { return random.IntN(3) > 0 })
	}
	return form
}

// cellsOf spreads a profile into what a writer edits separately: each field, and each role.
func cellsOf(profile Profile) map[string]any {
	cells := map[string]any{}
	for _, field := range fields {
		cells[string(field.name)] = field.value.get(&profile)
	}
	delete(cells, string(RoleIDs))
	for _, role := range someRoles {
		cells[role.String()] = profile.holds(role)
	}
	return cells
}

// TestSeveralWritersEditFromOldVersions holds each merge to the same promises, whoever writes from whichever version.
func TestSeveralWritersEditFromOldVersions(t *testing.T) {
	t.Parallel()
	var merged, conflicts, forbidden int
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 38))
		versions := []*User{member}
		for step := range 60 {
			now := versions[len(versions)-1]
			base := versions[max(len(versions)-1-random.IntN(6), 0)]
			caller := []*User{systemAdmin, systemAdmin, clubAdmin, now}[random.IntN(4)].AsCaller()
			if !caller.Sees(now) {
				continue
			}
			form := editAtRandom(random, base)
			change := Rules{}.Merge(caller, now, form, baseOf(base, now))
			typed := base.Profile
			if problems := form.withoutIgnoredFields(caller, now).apply(&typed); problems != nil {
				t.Fatal(problems)
			}
			if flaw := flawOf(caller, base, typed, &change); flaw != "" {
				t.Fatalf("seed %d, step %d: %s", seed, step, flaw)
			}
			switch {
			case change.Problems.Has(refusal.Conflict):
				conflicts++
			case change.Problems != nil:
				forbidden++
			case !change.Empty():
				versions = append(versions, &change.After)
				merged += min(len(baseOf(base, now)), 1)
			}
		}
	}
	if min(merged, conflicts, forbidden) < 100 {
		t.Errorf("too little was tried: %d merges, %d conflicts, %d other refusals", merged, conflicts, forbidden)
	}
}

// flawOf names a promise that the change breaks. typed is what the writer has made of the base.
func flawOf(caller Caller, base *User, typed Profile, change *Change) string {
	was, wanted, stored, after := cellsOf(base.Profile), cellsOf(typed), cellsOf(change.Before.Profile), cellsOf(change.After.Profile)
	isEdited := func(cell string) bool { return !reflect.DeepEqual(was[cell], wanted[cell]) }
	isNews := func(cell string) bool { return stored[cell] != was[cell] && stored[cell] != wanted[cell] }
	for _, problem := range change.Problems {
		field := problem.Field
		if problem.Code == refusal.Conflict && !isNews(string(field)) && !isNews(string(dependsOn[field])) {
			return fmt.Sprint("a needless conflict in ", field)
		}
	}
	if change.Problems != nil {
		return ""
	}
	if plain := (Rules{}).Update(caller, change.Before, formOf(&change.After)); plain.Problems != nil {
		return fmt.Sprintf("the merge %s, but a plain update gives %s", outcome(*change), outcome(plain))
	}
	for cell := range was {
		switch {
		case cell == string(MemberNumber) && change.Sets(ClubID) && !isEdited(cell) && after[cell] == nil: // A move clears it.
		case !isEdited(cell) && after[cell] != stored[cell]:
			return cell + " has changed, though the writer did not touch it"
		case isEdited(cell) && after[cell] != wanted[cell]:
			return "the writer's edit of " + cell + " is lost"
		case isEdited(cell) && isNews(cell):
			return "another writer's edit of " + cell + " is lost"
		}
	}
	return ""
}
