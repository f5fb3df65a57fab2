package upload

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"flsusers/console/internal/page"
	"flsusers/console/internal/upload/api"
)

// tick is a checkbox or a radio button of the preview.
type tick struct {
	Type, Name, Value string
	IsOn              bool
}

// ticks is the preview's form, or nil before that was sent.
type ticks struct{ form url.Values }

const (
	// takeField has the rows that are taken, of those in offeredField. Any other row is taken too, until it is unticked.
	takeField, offeredField = "take", "offered"
	// alsoField has what is never ticked in advance. Its values say what exactly, so that a tick cannot come to mean something else.
	alsoField = "also"
	// asNew is the answer that a row is none of its candidates.
	asNew = "new"
)

func (t ticks) take(row *listRow) *tick {
	line := strconv.Itoa(row.line)
	wasOffered := strings.Contains(" "+t.form.Get(offeredField)+" ", " "+line+" ")
	return &tick{"checkbox", takeField, line, !wasOffered || slices.Contains(t.form[takeField], line)}
}

func (t ticks) also(what ...string) *tick {
	value := page.Fingerprint(fmt.Sprintf("%q", what))
	return &tick{"checkbox", alsoField, value, slices.Contains(t.form[alsoField], value)}
}

// restore is ticked in advance only for a member whom an undo has deleted, and who brings no remarks unseen.
func (t ticks) restore(row *listRow) *tick {
	if row.deleted.wasUndone && !row.bringsUnlistedRemarks() {
		return t.take(row)
	}
	return t.also("restore", row.deleted.Id)
}

func (t ticks) disable(m *api.Member) *tick {
	return t.also("disable", m.Id)
}

func (t ticks) newSpelling(row *listRow, m *api.Member) *tick {
	return t.also("name", m.Id, row.Name)
}

func (t ticks) newAddress(row *listRow, m *api.Member) *tick {
	return t.also("address", m.Id, row.Email)
}

// answer takes a member's id, asNew, or "" for leaving the row out.
func (t ticks) answer(row *listRow, value string) *tick {
	name := "row" + strconv.Itoa(row.line)
	return &tick{"radio", name, value, t.form.Get(name) == value}
}
