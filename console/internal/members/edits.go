package members

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
	"flsusers/internal/refusal"
)

// The console only finds the controls that the visitor has touched. The API merges them with what others have saved.
// Each control has its own base version, since typing can come back into a page that was read later.

// readEdits puts what the visitor has typed into the form, which shows the stored values. It returns what is wrong with the typing.
func (p *userPage) readEdits(v *page.Visit) (errs []page.UserError) {
	if p.User.Status == api.UserStatusErased && hasEdits(v) {
		v.Form = nil // What was typed is personal too, so it is neither shown nor kept.
		return []page.UserError{{Message: "This member has been erased, so nothing was saved."}}
	}
	for _, described := range userFields {
		typed, was, isEdited := v.Edited(&described.Field)
		control := p.Field(described.Name)
		switch {
		case !isEdited:
		case control == nil || control.IsFixed():
			const lost = "You can no longer change “%s”, so nothing was saved. You had entered: %s"
			errs = append(errs, page.UserError{Message: v.T(lost, labelOf(v.Language, described), inWords(v, p.Catalog, described, typed))})
		case typed != control.Value:
			if was != control.Was || v.Form.Has(baseOf(control)) {
				control.Base, _ = strconv.Atoi(v.Form.Get(baseOf(control))) // The API takes anything else for an unknown version.
			}
			control.Value, control.Was, control.IsTyped = typed, was, true
			if _, mistake := control.Input(); mistake != nil {
				errs = append(errs, *mistake)
			}
		}
	}
	return errs
}

func hasEdits(v *page.Visit) bool {
	return slices.ContainsFunc(userFields, func(described userField) bool {
		_, _, isEdited := v.Edited(&described.Field)
		return isEdited
	})
}

func baseOf(control *page.Field) string {
	return "base." + control.Name
}

// editsByBase sorts the typed controls by the version from which they were filled.
func (p *userPage) editsByBase() map[int][]*page.Field {
	edits := map[int][]*page.Field{}
	for _, control := range p.Fields {
		if control.IsTyped {
			edits[control.Base] = append(edits[control.Base], control)
		}
	}
	return edits
}

// inputOf turns the typed ones among the controls into an UpdateUserInput.
func (p *userPage) inputOf(controls []*page.Field) page.Input {
	input := page.Input{}
	for _, control := range controls {
		if !control.IsTyped {
			continue
		}
		if value, mistake := control.Input(); mistake == nil {
			input[control.Name] = value
		}
	}
	if ticked, hasRoles := input[rolesField].([]string); hasRoles {
		input[rolesField] = inStoredOrder(ticked, p.User.RoleIds)
	}
	return input
}

// inStoredOrder puts new roles last. A form cannot show the order of roles, so it must not change that.
func inStoredOrder(ticked, stored []string) []string {
	kept := slices.DeleteFunc(slices.Clone(stored), func(id string) bool { return !slices.Contains(ticked, id) })
	added := slices.DeleteFunc(slices.Clone(ticked), func(id string) bool { return slices.Contains(stored, id) })
	return append(append([]string{}, kept...), added...)
}

// catchUp asks the API, in dry runs, how edits from earlier versions meet what others have saved since. It returns the conflicts.
// A control with a conflict is then based on the present version, so saving once more replaces the other person's value.
func (p *userPage) catchUp(v *page.Visit) (conflicts []page.UserError, err error) {
	edits := p.editsByBase()
	delete(edits, p.User.Version)
	for _, base := range slices.Sorted(maps.Keys(edits)) {
		tried, err := api.UpdateUser(v, p.User.Id, p.inputOf(edits[base]), base, true)
		if err != nil {
			return nil, err
		}
		for _, e := range tried.UpdateUser.UserErrors {
			switch page.ReasonOf(e) {
			case refusal.FieldChanged:
				conflicts = append(conflicts, p.explainConflict(v, page.ArgumentOf(e)))
				p.rebase(p.Field(page.ArgumentOf(e)))
			case refusal.VersionChanged:
				conflicts = append(conflicts, page.UserError{Message: tooManyChanges})
				p.rebase(edits[base]...)
			}
		}
	}
	return conflicts, p.mergeRoles(v)
}

const tooManyChanges = "Much has changed since you opened this page, so nothing was saved. Check the history, and save again."

// mergeRoles also ticks the roles that others have given since, and clears those that they have taken.
func (p *userPage) mergeRoles(v *page.Visit) error {
	roles := p.Field(rolesField)
	if roles == nil || !roles.IsTyped || roles.Base == p.User.Version {
		return nil
	}
	tried, err := api.UpdateUser(v, p.User.Id, p.inputOf([]*page.Field{roles}), roles.Base, true)
	if err == nil && len(tried.UpdateUser.UserErrors) == 0 {
		roles.Value = page.AsText(tried.UpdateUser.User.RoleIds)
		p.rebase(roles)
	}
	return err
}

// rebase treats the controls as if they had been filled from the present version, and then edited.
func (p *userPage) rebase(controls ...*page.Field) {
	for _, control := range controls {
		control.Base = p.User.Version
		control.Was = p.storedFingerprint(control)
	}
}

func (p *userPage) stored(name string) string {
	return page.AsText(userFieldNamed(name).read(p.User))
}

// storedFingerprint is the Was that the control would have on a page that is read now.
func (p *userPage) storedFingerprint(control *page.Field) string {
	return page.Fingerprint(control.Normal(p.stored(control.Name)))
}

func (p *userPage) explainConflict(v *page.Visit, name string) page.UserError {
	control := p.Field(name)
	if control.Was == p.storedFingerprint(control) {
		const message = "Meanwhile, someone else has changed the email or the club. Check that this still fits, and save again."
		return page.UserError{Field: []string{name}, Message: message}
	}
	theirs := cmp.Or(inWords(v, p.Catalog, userFieldNamed(name), p.stored(name)), v.T("nothing"))
	message := v.T("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", theirs)
	return page.UserError{Field: []string{name}, Message: message}
}
