package graph_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	. "flsusers/server/apitest"
)

// cells holds the remarks, the friendly name, and whether each role is held.
type cells map[string]any

// undoModel knows who gave each cell its value, as an editor with a tree of undos would. Undoing a change puts back the
// value and the author before it, in each cell whose author is still that change's.
type undoModel struct {
	// values and authors have an entry for each version, from 1 on.
	values, authors []cells
	// undone has the version that each undo took back.
	undone map[int]int
}

func (m *undoModel) edit(input cells) {
	values, authors := maps.Clone(m.values[len(m.values)-1]), maps.Clone(m.authors[len(m.authors)-1])
	for cell, value := range input {
		if values[cell] != value {
			values[cell], authors[cell] = value, len(m.values)+1
		}
	}
	m.add(values, authors)
}

func (m *undoModel) undo(version int) (hasChanged bool) {
	values, authors := maps.Clone(m.values[len(m.values)-1]), maps.Clone(m.authors[len(m.authors)-1])
	for cell := range values {
		if authors[cell] == m.authors[version-1][cell] {
			values[cell], authors[cell] = m.values[version-2][cell], m.authors[version-2][cell]
		}
	}
	if hasChanged = m.add(values, authors); hasChanged {
		m.undone[len(m.values)] = version
	}
	return hasChanged
}

// foretells is false for the redo of an undo that a later undo has reached past. The model may find the same author
// by another way there, while the service only looks past pairs that both come later.
func (m *undoModel) foretells(version int) bool {
	for undo, undone := range m.undone {
		if m.undone[version] != 0 && undone < version && version < undo {
			return false
		}
	}
	return true
}

func (m *undoModel) add(values, authors cells) (hasChanged bool) {
	if maps.Equal(values, m.values[len(m.values)-1]) {
		return false
	}
	m.values, m.authors = append(m.values, values), append(m.authors, authors)
	return true
}

func TestRandomEditsAndUndosFollowTheModel(t *testing.T) {
	t.Parallel()
	api := Start(t)
	roles := []string{FirstRole, SecondRole, WorkflowExecutor}
	cellsOf := func(id string) cells {
		user := api.User(id)
		found := cells{"remarks": user["remarks"], "friendlyName": user["friendlyName"]}
		for _, role := range roles {
			found[role] = slices.Contains(user["roleIds"].([]any), any(role))
		}
		return found
	}
	for seed := range uint64(5) {
		random := rand.New(rand.NewPCG(seed, 25))
		id := api.NewUser(fmt.Sprint("user", seed), nil)
		model := undoModel{values: []cells{cellsOf(id)}, authors: []cells{{}}, undone: map[int]int{}}
		for step := range 40 {
			version := len(model.values) - random.IntN(5)
			if version > 1 && model.foretells(version) && random.IntN(4) > 0 {
				undone, _ := undoOne(api.Client, id, version, "pastUndos: true").Get("data.result.undone").([]any)
				Equal(t, len(undone) > 0, model.undo(version), seed, step)
			} else {
				field, text := []string{"remarks", "friendlyName"}[random.IntN(2)], fmt.Sprint("text", random.IntN(3))
				role, isGiven := roles[random.IntN(len(roles))], random.IntN(2) == 0
				api.Update(id, Vars{field: text, map[bool]string{true: "addRoleIds", false: "removeRoleIds"}[isGiven]: role})
				model.edit(cells{field: text, role: isGiven})
			}
			Equal(t, cellsOf(id), model.values[len(model.values)-1], seed, step)
		}
	}
}
