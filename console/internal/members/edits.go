package members

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"flsusers/console/internal/page"
)

// readChanges puts what the visitor has changed into a form that shows the present values, and returns it as an input.
// A field that someone else has changed too is an error, which shows their value. Saving once more then replaces that.
func readChanges(v *page.Visit, p *userPage) (changes page.Input, errs []page.UserError) {
	changes = page.Input{}
	for _, described := range userFields {
		typed, was, isEdited := v.Edited(&described.Field)
		if !isEdited {
			continue
		}
		control := p.Field(described.Name)
		switch {
		case control == nil || control.Kind == page.FixedKind:
			errs = append(errs, page.UserError{Message: v.T("You can no longer change “%s”, so nothing was saved. You had entered: %s",
				labelOf(v.Language, described), inWords(v, p.Catalog, described, typed))})
		case control.Kind == page.SetKind:
			readRoleChanges(v, control, changes)
		case typed == control.Value:
		case control.Was != was:
			control.Value, control.IsTyped, control.Began = typed, true, was
			theirs := cmp.Or(inWords(v, p.Catalog, described, page.AsText(described.read(p.User))), v.T("nothing"))
			message := v.T("Meanwhile, someone else has set this to “%s”. Save again to replace that with yours.", theirs)
			errs = append(errs, page.UserError{Field: []string{control.Name}, Message: message})
		default:
			control.Value, control.IsTyped = typed, true
			value, mistake := control.Input()
			if mistake != nil {
				errs = append(errs, *mistake)
			}
			changes[control.Name] = value
		}
	}
	return changes, errs
}

// showLostEdits gives back what was typed about a user who is now out of sight. It passes any other error on.
func showLostEdits(v *page.Visit, cause error) error {
	if !errors.Is(cause, page.ErrNoUser) || v.Form == nil {
		return cause
	}
	c, err := v.ReadCatalog()
	if err != nil {
		return err
	}
	f := &page.Form{}
	for _, described := range userFields {
		if typed, _, isEdited := v.Edited(&described.Field); isEdited {
			shown := &page.Field{Name: described.Name, Label: labelOf(v.Language, described), Kind: page.FixedKind, Value: inWords(v, c, described, typed)}
			f.Fields = append(f.Fields, shown)
		}
	}
	return page.Answered(v.Show(templates, page.View{Template: "moved-away", Title: v.T("Nothing was saved"), Status: http.StatusNotFound, Content: f}))
}

// readRoleChanges takes only the boxes that the visitor has ticked or cleared, so that it undoes nobody else's.
func readRoleChanges(v *page.Visit, control *page.Field, changes page.Input) {
	held, ticked := strings.Fields(control.Value), v.Form[control.Name]
	offered := strings.Fields(v.Form.Get("had." + control.Name))
	if control.Was == v.Form.Get("was."+control.Name) {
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
	control.Value, control.IsTyped = page.AsText(append(without(held, removed), added...)), true
}

func without(ids, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(unwanted, id) })
}
