package console

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"flsusers/console/internal/api"
)

// readChanges puts what the visitor has changed into a form that shows the present values, and returns it as an input.
// A field that someone else has changed too is an error, which shows their value. Saving once more then replaces that.
func (v *visit) readChanges(p *userPage) (changes input, errs []userError) {
	changes = input{}
	for _, described := range userFields {
		typed, was, isEdited := v.edited(&described.field)
		if !isEdited {
			continue
		}
		control := p.field(described.Name)
		switch {
		case control == nil || control.Kind == fixedKind:
			errs = append(errs, userError{Message: v.t("You can no longer change “%s”, so nothing was saved. You had entered: %s",
				v.labelOf(described), v.inWords(p.Catalog, described, typed))})
		case control.Kind == setKind:
			v.readRoleChanges(control, changes)
		case typed == control.Value:
		case control.Was != was:
			control.Value, control.IsTyped, control.Began = typed, true, was
			theirs := cmp.Or(v.inWords(p.Catalog, described, asText(described.read(p.User))), v.t("nothing"))
			message := v.t("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", theirs)
			errs = append(errs, userError{Field: []string{control.Name}, Message: message})
		default:
			control.Value, control.IsTyped = typed, true
			value, mistake := control.input()
			if mistake != nil {
				errs = append(errs, *mistake)
			}
			changes[control.Name] = value
		}
	}
	return changes, errs
}

// showLostEdits gives back what was typed about a user who is now out of sight. It passes any other error on.
func (v *visit) showLostEdits(cause error) error {
	if !errors.Is(cause, errNoUser) || v.form == nil {
		return cause
	}
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	f := &form{}
	for _, described := range userFields {
		if typed, _, isEdited := v.edited(&described.field); isEdited {
			shown := &field{Name: described.Name, Label: v.labelOf(described), Kind: fixedKind, Value: v.inWords(c, described, typed)}
			f.Fields = append(f.Fields, shown)
		}
	}
	return answered(v.show(page{Template: "moved-away", Title: v.t("Nothing was saved"), Status: http.StatusNotFound, Content: f}))
}

// readRoleChanges takes only the boxes that the visitor has ticked or cleared, so that it undoes nobody else's.
func (v *visit) readRoleChanges(control *field, changes input) {
	held, ticked := strings.Fields(control.Value), v.form[control.Name]
	offered := strings.Fields(v.form.Get("had." + control.Name))
	if control.Was == v.form.Get("was."+control.Name) {
		offered = held
	}
	added := without(ticked, slices.Concat(offered, held))
	removed := without(held, slices.Concat(ticked, without(held, offered)))
	if len(added) > 0 {
		changes["addRoleIds"] = added
	}
	if len(removed) > 0 {
		changes["removeRoleIds"] = removed
	}
	control.Value, control.IsTyped = asText(append(without(held, removed), added...)), true
}

func without(ids, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(unwanted, id) })
}
