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
// and after a wrong guess it walks a million users to find three. So we first look for the matches, instead of guessing.

// columnsInSearch are the accountColumns of the table user_search. For each user who is not deleted, that table holds every spelling
// of the names and the email as one text, and the short columns that filters test. Triggers keep it up to date.
var columnsInSearch = accountColumns{
	hasPassword: "u.has_password",
	isBlocked:   "u.name_tag IN (SELECT name_tag(a.name_hash) FROM password_attempts AS a WHERE " + attempts.Blocks + ")",
	isDeleted:   "false",
	isErased:    "false",
}

// maxCandidates is the largest number of matches for which we find them all first and then sort them.
const maxCandidates = 3000

// selection describes the users whom a caller may see and who match a filter.
type selection struct {
	caller     account.Caller
	filter     UserFilter
	words      []string
	shortNames []shortName
	// If isNarrowed is set, candidates holds every user that user_search finds for the filter.
	isNarrowed bool
	candidates []uuid.UUID
}

func newSelection(caller account.Caller, filter UserFilter) selection {
	words, shortNames := filter.words()
	return selection{caller: caller, filter: filter, words: words, shortNames: shortNames}
}

// narrowSelection is like newSelection, but for a search across all clubs it first looks up the matches in user_search.
// If there are at most maxCandidates, it narrows the selection to them.
func narrowSelection(ctx context.Context, db *pg.DB, caller account.Caller, filter UserFilter) (selection, error) {
	selected := newSelection(caller, filter)
	if !selected.searchesWidely() {
		return selected, nil
	}
	err := db.InTxAllowingScans(ctx, func(tx *pg.DB) error {
		b := tx.Bind("find candidates").Replanned()
		return selectFound(tx, selected, b).Column("user_id").Limit(maxCandidates+1).Conn(b).Scan(ctx, &selected.candidates)
	})
	selected.isNarrowed = len(selected.candidates) <= maxCandidates
	return selected, err
}

// selectFound starts a query on user_search, with as much of the filter as that table can test.
func selectFound(db *pg.DB, s selection, b *bind.Binding) *bun.SelectQuery {
	q := db.NewSelect().TableExpr("user_search AS u").Where(s.isFoundIn("u.text", b))
	s.filter.applyToAccount(q, b, columnsInSearch)
	return q
}

// searchesWidely reports whether this is a search that user_search can help with, and that is not already limited
// to one club, to the deleted users or to the candidates.
func (s selection) searchesWidely() bool {
	isAmongAll := s.caller.Reach() == account.Everyone && s.filter.ClubID == nil && !s.filter.Deleted
	isSearch := len(s.words) > 0 || s.filter.accountPart() != UserFilter{}
	return isSearch && isAmongAll && !s.isNarrowed
}

// club returns the club to which the selection is limited, or nil if there is none.
func (s selection) club() *uuid.UUID {
	if s.caller.Reach() == account.OwnClub {
		return &s.caller.ClubID
	}
	return s.filter.ClubID
}

// needsOnlySearch reports whether user_search alone can tell who is selected, without the table of users.
func (s selection) needsOnlySearch() bool {
	known := s.filter.accountPart()
	known.Search = s.filter.Search
	return s.caller.Reach() == account.Everyone && s.filter == known
}

// apply limits a query on users, aliased u, to the selection. That includes the check of whom the caller may see.
func (s selection) apply(q *bun.SelectQuery, b *bind.Binding) {
	users.KeepVisible(q, b, s.caller)
	s.filter.apply(q, b)
	switch {
	case s.isNarrowed:
		q.Where("u.id IN (SELECT unnest(" + bind.OpaqueArray(b.Add(s.candidates), "uuid") + "))")
	case len(s.words) == 0:
	case s.filter.Deleted:
		q.Where(s.isFoundIn("search_text(u)", b))
	default:
		// A subquery is evaluated user by user. A join would let the planner start from the matches instead.
		q.Where("(SELECT " + s.isFoundIn("s.text", b) + " FROM user_search AS s WHERE s.user_id = u.id)")
	}
}

// isFoundIn returns the SQL condition that a search text contains all the words and initials.
func (s selection) isFoundIn(text string, b *bind.Binding) string {
	conditions := []string{hasWords(text, s.words, b)}
	for _, name := range s.shortNames {
		conditions = append(conditions, name.isIn(text, b))
	}
	return strings.Join(conditions, " AND ")
}

const (
	// separateWords is how many of the longest words get a condition each, which the planner can see and use an index for.
	// The remaining words share one condition.
	separateWords = 4
	// maxWords limits the distinct words of a search. A search with more finds nobody: only a contrived one could match a user.
	maxWords = 1000
)

// trigram matches a word that the trigram index can look up. For a word without three letters or digits in a row,
// PostgreSQL would read the whole index.
var trigram = regexp.MustCompile(`([\pL\pN]\pM*){3}`)

var withoutUmlautsOrApostrophes = strings.NewReplacer("a\u0308", "ae", "o\u0308", "oe", "u\u0308", "ue", "'", "", "’", "")

// otherSpelling returns the word as someone might have stored it without umlauts or apostrophes, such as mueller for Müller.
func otherSpelling(word string) string {
	return cmp.Or(withoutUmlautsOrApostrophes.Replace(account.Fold(word)), account.Fold(word))
}

// hasWords returns the SQL condition that a search text contains every word.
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
		condition := hasWord(text, word, b)
		if !trigram.MatchString(word) {
			condition += " IS TRUE" // This keeps the planner from using the trigram index.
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

// hasWord returns the SQL condition that a search text contains one word, as typed or in its other spelling.
func hasWord(text, word string, b *bind.Binding) string {
	condition := text + " LIKE " + searchKey(b.Add(containing(word)))
	if other := otherSpelling(word); other != account.Fold(word) {
		condition += " OR " + text + " LIKE " + searchKey(b.Add(containing(other)))
	}
	return "(" + condition + ")"
}
