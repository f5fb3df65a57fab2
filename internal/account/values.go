package account

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"
)

// value is how one field of a Profile is read, written and checked. The functions below make one for each kind of field,
// from the field's place and from a check, which may be nil.
type value struct {
	// get returns it as the history records it.
	get func(*Profile) any
	// set takes an entry of a Patch. It refuses only a null that has no empty value to stand for it.
	set func(p *Profile, sent any) (isTaken bool)
	// fromHistory turns what get has recorded into an entry of a Patch.
	fromHistory func(recorded any) any
	// erase leaves nothing of it.
	erase func(*Profile)
	check func(Rules, Field, *Profile) Problems
}

// checker looks at a value that is new.
type checker[T any] func(Rules, Field, T) Problems

func (check checker[T]) run(r Rules, field Field, value T) Problems {
	if check == nil {
		return nil
	}
	return check(r, field, value)
}

// pointerTo reads an entry of a Patch. It is nil for null.
func pointerTo[T any](sent any) *T {
	switch sent := sent.(type) {
	case nil:
		return nil
	case *T:
		return sent
	case T:
		return &sent
	}
	panic(fmt.Sprintf("a patch holds a %T for a field of type %T", sent, *new(T)))
}

// fromHistory returns a *T. The history is JSON, so what is read from it has lost its type.
func fromHistory[T any](recorded any) any {
	var typed *T
	text, _ := json.Marshal(recorded) //nolint:errchkjson // It was read from JSON.
	_ = json.Unmarshal(text, &typed)  // And was written from a T.
	return typed
}

func orZero[T any](pointer *T) (zero T) {
	if pointer == nil {
		return zero
	}
	return *pointer
}

// plain takes null for the zero value, such as false.
func plain[T any](at func(*Profile) *T, check checker[T]) value {
	return value{
		get: func(p *Profile) any { return *at(p) },
		set: func(p *Profile, sent any) bool {
			*at(p) = orZero(pointerTo[T](sent))
			return true
		},
		fromHistory: fromHistory[T],
		erase:       func(p *Profile) { *at(p) = *new(T) },
		check:       func(r Rules, field Field, p *Profile) Problems { return check.run(r, field, *at(p)) },
	}
}

// optional can be null, which needs no check.
func optional[T any](at func(*Profile) **T, check checker[T]) value {
	return value{
		get: func(p *Profile) any {
			if *at(p) == nil {
				return nil
			}
			return **at(p)
		},
		set: func(p *Profile, sent any) bool {
			*at(p) = pointerTo[T](sent)
			return true
		},
		fromHistory: fromHistory[T],
		erase:       func(p *Profile) { *at(p) = nil },
		check: func(r Rules, field Field, p *Profile) Problems {
			if *at(p) == nil {
				return nil
			}
			return check.run(r, field, **at(p))
		},
	}
}

// number refuses null, since zero is a value like any other.
func number(at func(*Profile) *int32, check checker[int32]) value {
	v := plain(at, check)
	v.set = func(p *Profile, sent any) bool {
		given := pointerTo[int32](sent)
		if given != nil {
			*at(p) = *given
		}
		return given != nil
	}
	return v
}

// ErasedText stands in for text that is required.
const ErasedText = "(erased)"

// requiredText takes null for empty text, which its check must refuse.
func requiredText(at func(*Profile) *string, check checker[string]) value {
	v := plain(at, check)
	v.set = func(p *Profile, sent any) bool {
		*at(p) = patchedText(*at(p), sent)
		return true
	}
	v.erase = func(p *Profile) { *at(p) = ErasedText }
	return v
}

// optionalText takes empty text for null.
func optionalText(at func(*Profile) **string, check checker[string]) value {
	v := optional(at, func(r Rules, field Field, text string) Problems {
		if problems := checkStorable(field, text); problems != nil {
			return problems
		}
		return check.run(r, field, text)
	})
	v.set = func(p *Profile, sent any) bool {
		text := patchedText(orZero(*at(p)), sent)
		*at(p) = &text
		if text == "" {
			*at(p) = nil
		}
		return true
	}
	return v
}

// keyword is optionalText in any letter case, and is stored in small letters.
func keyword(at func(*Profile) **string, check checker[string]) value {
	v := optionalText(at, check)
	setText := v.set
	v.set = func(p *Profile, sent any) bool { return setText(p, strings.ToLower(orZero(pointerTo[string](sent)))) }
	return v
}

func patchedText(stored string, sent any) string {
	if text := orZero(pointerTo[string](sent)); !equalButForLineEnds(text, stored) {
		return text
	}
	return stored
}

// moment is recorded as text, so that the same instant at another offset is a change.
func moment(at func(*Profile) **time.Time) value {
	v := optional(at, nil)
	v.get = func(p *Profile) any {
		if *at(p) == nil {
			return nil
		}
		return (*at(p)).Format(time.RFC3339Nano)
	}
	return v
}

// idList drops repeats, and is never nil.
func idList(at func(*Profile) *[]uuid.UUID, check checker[[]uuid.UUID]) value {
	v := plain(at, check)
	v.set = func(p *Profile, sent any) bool {
		*at(p) = WithoutRepeats(orZero(pointerTo[[]uuid.UUID](sent)))
		return true
	}
	v.erase = func(p *Profile) { *at(p) = []uuid.UUID{} }
	return v
}

// WithoutRepeats keeps the first of each id. The result is never nil.
func WithoutRepeats(ids []uuid.UUID) []uuid.UUID {
	unique := make([]uuid.UUID, 0, len(ids))
	seen := make(map[uuid.UUID]bool, len(ids))
	for _, id := range ids {
		if !seen[id] {
			seen[id] = true
			unique = append(unique, id)
		}
	}
	return unique
}
