package account

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"github.com/google/uuid"
)

// value holds the functions that read, write and check one field of a Profile. The constructors below make a value for each kind
// of field. They take at, which returns a pointer to the field, and most take a check, which may be nil.
type value struct {
	// get returns the field's value in the form that the history records.
	get func(*Profile) any
	// set stores an entry of a Patch in the field.
	// It returns false only for a null, if the field has no empty value to stand for it.
	set func(p *Profile, sent any) (isTaken bool)
	// fromHistory turns what get has recorded into an entry of a Patch.
	fromHistory func(recorded any) any
	// erase clears the field, or overwrites required text with ErasedText.
	erase func(*Profile)
	check func(Rules, Field, *Profile) Problems
}

// checker validates a field's new value. It is not called for a field that stays unchanged.
type checker[T any] func(Rules, Field, T) Problems

func (check checker[T]) run(r Rules, field Field, value T) Problems {
	if check == nil {
		return nil
	}
	return check(r, field, value)
}

// pointerTo returns an entry of a Patch as a *T, whether the entry holds a T or a *T. It returns nil for null.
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

// fromHistory converts a value from the history into a *T. The history is stored as JSON, so the value has lost its Go type.
func fromHistory[T any](recorded any) any {
	var typed *T
	text, _ := json.Marshal(recorded) //nolint:errchkjson // It was read from JSON.
	_ = json.Unmarshal(text, &typed)  // That JSON was written from a T.
	return typed
}

func orZero[T any](pointer *T) (zero T) {
	if pointer == nil {
		return zero
	}
	return *pointer
}

// plain describes a field that is never null. A null in a patch sets the zero value, such as false.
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

// optional describes a field that can be null. The check is skipped for null.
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

// number describes an integer field. A null in a patch is refused instead of stored as zero, since zero is a value like any other.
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

// ErasedText replaces the required texts of an erased user, since they cannot be empty.
const ErasedText = "(erased)"

// requiredText describes a text field that must be filled in. A null in a patch becomes empty text, which the check must refuse.
func requiredText(at func(*Profile) *string, check checker[string]) value {
	v := plain(at, check)
	v.set = func(p *Profile, sent any) bool {
		*at(p) = patchedText(*at(p), sent)
		return true
	}
	v.erase = func(p *Profile) { *at(p) = ErasedText }
	return v
}

// optionalText describes a text field that can be null. Empty text in a patch is stored as null.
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

// lowercaseText is like optionalText, but accepts any letter case and stores the text in lower case.
func lowercaseText(at func(*Profile) **string, check checker[string]) value {
	v := optionalText(at, check)
	setText := v.set
	v.set = func(p *Profile, sent any) bool { return setText(p, strings.ToLower(orZero(pointerTo[string](sent)))) }
	return v
}

// patchedText returns the sent text, or the stored text if the two differ only in their line ends.
func patchedText(stored string, sent any) string {
	if text := orZero(pointerTo[string](sent)); !equalButForLineEnds(text, stored) {
		return text
	}
	return stored
}

// timestamp describes an optional time. It is recorded and compared as text, so the same instant at another UTC offset is a change.
func timestamp(at func(*Profile) **time.Time) value {
	v := optional(at, nil)
	v.get = func(p *Profile) any {
		if *at(p) == nil {
			return nil
		}
		return (*at(p)).Format(time.RFC3339Nano)
	}
	return v
}

// idList describes a list of ids. The stored list has no duplicates, and is never nil.
func idList(at func(*Profile) *[]uuid.UUID, check checker[[]uuid.UUID]) value {
	v := plain(at, check)
	v.set = func(p *Profile, sent any) bool {
		*at(p) = WithoutRepeats(orZero(pointerTo[[]uuid.UUID](sent)))
		return true
	}
	v.erase = func(p *Profile) { *at(p) = []uuid.UUID{} }
	return v
}

// WithoutRepeats returns the ids without duplicates, keeping the first occurrence of each. The result is never nil.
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
