package list

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/attempts"
	"flsusers/db/internal/bind"
	"flsusers/db/internal/pg"
	"flsusers/db/internal/users"
	"flsusers/internal/account"
)

// Hand-written SQL; page.go says why.
//
// A search has two good plans. If few users match, find them all and sort them. If many do, walk the
// users in order until the page is full. PostgreSQL guesses the number of matches from a small sample,
// and after a wrong guess it walks a million users for three. So we look first, instead of guessing.

// factsInSearch are those of user_search, which holds the users who are not deleted: every spelling of
// their names and email as text, and the short columns that filters test. Triggers keep it.
var factsInSearch = accountFacts{
	hasPassword: "u.has_password",
	isBlocked:   "u.name_tag IN (SELECT name_tag(a.name_hash) FROM password_attempts AS a WHERE " + attempts.Blocks + ")",
	isDeleted:   "false",
	isErased:    "false",
}

// maxCandidates is the most matches that count as few.
const maxCandidates = 3000

// choice is the users whom a caller sees and a filter keeps.
type choice struct {
	caller     account.Caller
	filter     UserFilter
	words      []string
	shortNames []shortName
	// candidates are all whom user_search finds, if isNarrowed.
	isNarrowed bool
	candidates []uuid.UUID
}

func newChoice(caller account.Caller, filter UserFilter) choice {
	words, shortNames := filter.words()
	return choice{caller: caller, filter: filter, words: words, shortNames: shortNames}
}

// choose is newChoice, narrowed to its candidates if those are few.
func choose(ctx context.Context, db *pg.DB, caller account.Caller, filter UserFilter) (choice, error) {
	chosen := newChoice(caller, filter)
	if !chosen.searchesWidely() {
		return chosen, nil
	}
	err := db.Scanning(ctx, func(tx *pg.DB) error {
		b := tx.Bind("find candidates").Replanned()
		return selectFound(tx, chosen, b).Column("user_id").Limit(maxCandidates+1).Conn(b).Scan(ctx, &chosen.candidates)
	})
	chosen.isNarrowed = len(chosen.candidates) <= maxCandidates
	return chosen, err
}

// selectFound is a query on user_search, with as much of the filter as that table can test.
func selectFound(db *pg.DB, c choice, b *bind.Binding) *bun.SelectQuery {
	q := db.NewSelect().TableExpr("user_search AS u").Where(c.isFoundIn("u.text", b))
	c.filter.applyToAccount(q, b, factsInSearch)
	return q
}

// searchesWidely reports whether something is to be found among more users than a club or the candidates.
func (c choice) searchesWidely() bool {
	isAmongAll := c.caller.Reach() == account.Everyone && c.filter.ClubID == nil && !c.filter.Deleted
	isSearch := len(c.words) > 0 || c.filter.onAccount() != UserFilter{}
	return isSearch && isAmongAll && !c.isNarrowed
}

// club is one to which the chosen all belong, or nil.
func (c choice) club() *uuid.UUID {
	if c.caller.Reach() == account.OwnClub {
		return &c.caller.ClubID
	}
	return c.filter.ClubID
}

// needsOnlySearch reports whether user_search alone tells who is chosen.
func (c choice) needsOnlySearch() bool {
	known := c.filter.onAccount()
	known.Search = c.filter.Search
	return c.caller.Reach() == account.Everyone && c.filter == known
}

// apply limits a query on users, as u.
func (c choice) apply(q *bun.SelectQuery, b *bind.Binding) {
	users.KeepVisible(q, b, c.caller)
	c.filter.apply(q, b)
	switch {
	case c.isNarrowed:
		q.Where("u.id IN (SELECT unnest(" + bind.OpaqueArray(b.Add(c.candidates), "uuid") + "))")
	case len(c.words) == 0:
	case c.filter.Deleted:
		q.Where(c.isFoundIn("search_text(u)", b))
	default:
		// As a subquery it is tried user by user, where a join would let the planner start from the matches.
		q.Where("(SELECT " + c.isFoundIn("s.text", b) + " FROM user_search AS s WHERE s.user_id = u.id)")
	}
}

// isFoundIn is the condition that a search text has all the words and initials.
func (c choice) isFoundIn(text string, b *bind.Binding) string {
	conditions := []string{hasWords(text, c.words, b)}
	for _, name := range c.shortNames {
		conditions = append(conditions, name.isIn(text, b))
	}
	return strings.Join(conditions, " AND ")
}

const (
	// separateWords are tested one by one, longest first, so that the planner sees them.
	separateWords = 4
	// maxWords is more different words than a user's text can hold by any but a contrived choice.
	maxWords = 1000
)

// trigram is what the index needs. Asked for less, it would read all of itself.
var trigram = regexp.MustCompile(`([\pL\pN]\pM*){3}`)

var asTypedElsewhere = strings.NewReplacer("a\u0308", "ae", "o\u0308", "oe", "u\u0308", "ue", "'", "", "’", "")

// otherSpelling is how the word may have been stored by someone without umlauts or apostrophes.
func otherSpelling(word string) string {
	return cmp.Or(asTypedElsewhere.Replace(account.Fold(word)), account.Fold(word))
}

// hasWords is the condition that a search text holds every word.
func hasWords(text string, words []string, b *bind.Binding) string {
	words = slices.Compact(slices.Sorted(slices.Values(words)))
	if len(words) > maxWords || !account.Storable(strings.Join(words, " ")) {
		return "false"
	}
	slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })

	conditions := []string{"true"}
	var others, otherSpellings []string
	for i, word := range words {
		if i >= separateWords {
			others, otherSpellings = append(others, containing(word)), append(otherSpellings, containing(otherSpelling(word)))
			continue
		}
		condition := holds(text, word, b)
		if !trigram.MatchString(word) {
			condition += " IS TRUE" // No index takes this form.
		}
		conditions = append(conditions, condition)
	}
	if others != nil {
		patterns := "(SELECT " + searchKey("typed") + " AS typed, " + searchKey("other") + " AS other FROM unnest(" +
			b.Add(others) + "::text[], " + b.Add(otherSpellings) + "::text[]) AS word (typed, other) OFFSET 0) AS pattern"
		conditions = append(conditions, "NOT EXISTS (SELECT FROM "+patterns+" WHERE NOT ("+text+" LIKE typed OR "+text+" LIKE other))")
	}
	return strings.Join(conditions, " AND ")
}

// holds is the condition that a search text holds one word, in either spelling.
func holds(text, word string, b *bind.Binding) string {
	condition := text + " LIKE " + searchKey(b.Add(containing(word)))
	if other := otherSpelling(word); other != account.Fold(word) {
		condition += " OR " + text + " LIKE " + searchKey(b.Add(containing(other)))
	}
	return "(" + condition + ")"
}
