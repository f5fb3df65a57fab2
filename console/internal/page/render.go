package page

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"net/http"
	"strings"
)

// View is a page to show. Its texts are translated.
type View struct {
	Template, Title string
	// Section names the item of the menu that is current.
	Section string
	// Content is for the template, which finds it as .Content.
	Content any
	// Status is 200 unless it is set, or there are Problems.
	Status   int
	Problems []string
	// Notice says what was done. It is that of the address, unless it is set.
	Notice string
	// IsOvertaken hides the notice of the address, since that is no longer true.
	IsOvertaken bool
	// Reminder tells of something that is still to be done.
	Reminder string
	// Reload is where a reload of the answer to a form should lead. Only the forms that need no session set it themselves.
	Reload string
}

// frame is all that a template can use.
type frame struct {
	View
	Root, Language, Once string
	AppName, NextQuery   string
	Viewer               *Viewer
	Menu                 []MenuItem
	IsDraft              bool
}

// Show answers with one of an area's templates, inside the layout.
func (v *Visit) Show(templates Templates, view View) error {
	parsed := templates[templateKey{view.Template, v.Language}]
	if parsed == nil {
		return fmt.Errorf("the area has no file templates/%s.html", view.Template)
	}
	shown := frame{
		View: v.withDefaults(view), Root: v.Root, Language: v.Texts.Tag, Once: rand.Text(),
		AppName: v.appName, NextQuery: v.NextQuery(), Viewer: v.Viewer, Menu: v.menu(), IsDraft: v.isDraft,
	}
	var html bytes.Buffer
	if err := parsed().Execute(&html, shown); err != nil {
		return err
	}
	v.Response.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.Response.WriteHeader(shown.Status)
	_, _ = v.Response.Write(html.Bytes()) // A visitor who has left needs no answer.
	return nil
}

func (v *Visit) withDefaults(view View) View {
	if view.Reload == "" {
		view.Reload = v.reloadAddress()
	}
	if view.Notice == "" && !view.IsOvertaken {
		view.Notice = v.notice()
	}
	if view.Reminder == "" && v.isDraft && len(view.Problems) == 0 {
		view.Reminder = v.T("Nothing has been saved yet.")
	}
	switch {
	case view.Status != 0:
	case len(view.Problems) > 0:
		view.Status = http.StatusUnprocessableEntity
	default:
		view.Status = http.StatusOK
	}
	return view
}

// menu returns the items that this visitor sees.
func (v *Visit) menu() (items []MenuItem) {
	for _, item := range v.Menu {
		switch {
		case item.IsFor == nil:
			items = append(items, item)
		case v.Viewer != nil && item.IsFor(v.Viewer):
			item.Path = strings.Replace(item.Path, "{viewer}", v.Viewer.Id, 1)
			items = append(items, item)
		}
	}
	return items
}
