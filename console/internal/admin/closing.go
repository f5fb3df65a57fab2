package admin

import (
	"net/http"

	"flsusers/console/internal/page"
	"flsusers/internal/charset"
)

// This file has the page that closes a club. closing_plan.go reads what the club holds, and closing_run.go does the work.

// countedField holds the fingerprint of the members whom the page has counted.
const countedField = "counted"

const membersChanged = "Someone has joined or left the club since you opened this page. Check the numbers, and download the list again."

func showClosing(v *page.Visit) error {
	plan, err := planClosing(v)
	if err != nil {
		return err
	}
	if plan.isClosed {
		return v.Show(templates, page.View{Template: "closed", Title: v.T("The club “%s” is closed.", plan.Club.Name), Section: "clubs"})
	}
	return renderClosing(v, plan, nil)
}

func renderClosing(v *page.Visit, plan *closingPlan, errs []page.UserError) error {
	f := &page.Form{Fields: []*page.Field{
		{Name: countedField, Kind: page.HiddenKind, Value: plan.fingerprint()},
		{
			Name: "name", Label: v.T("Name of the club"), Hint: v.T("To confirm, type “%s”.", plan.Club.Name), Kind: page.NameKind,
			Value: v.Form.Get("name"), IsTyped: v.Form.Has("name"), IsRequired: true, Autocomplete: "off",
		},
	}}
	if v.Form.Has(countedField) && v.Form.Get(countedField) != plan.fingerprint() {
		f.Problems = []string{v.T(membersChanged)}
	}
	v.Report(f, errs)
	if v.Request.Method == http.MethodPost {
		f.Problems = append([]string{v.T("The club was not closed.")}, f.Problems...)
	}
	return v.Show(templates, page.View{
		Template: "close-club", Title: v.T("Close the club “%s”?", plan.Club.Name), Section: "clubs", Problems: f.Problems,
		Content: struct {
			*page.Form
			Plan *closingPlan
		}{f, plan},
	})
}

// closeClub touches nobody unless the name is right, nothing is in the way, and the members are those whom the page has counted.
func closeClub(v *page.Visit) error {
	plan, err := planClosing(v)
	if err != nil {
		return err
	}
	if plan.isClosed { // Another tab has done it.
		return redirectAsClosed(v, plan.Club)
	}
	isItsName := lookingLike(charset.Trimmed(plan.Club.Name))
	if !isItsName(charset.Trimmed(v.Form.Get("name"))) {
		return renderClosing(v, plan, []page.UserError{{Field: []string{"name"}, Message: "This is not the name of the club."}})
	}
	if plan.HasObstacles() || v.Form.Get(countedField) != plan.fingerprint() {
		return renderClosing(v, plan, nil)
	}
	run := &closingRun{Plan: plan}
	if err := run.finish(v); err != nil {
		return showStop(v, run, err)
	}
	return redirectAsClosed(v, plan.Club)
}

func redirectAsClosed(v *page.Visit, club page.Club) error {
	return v.RedirectWithResult("/clubs", page.Result{Notice: v.T("The club “%s” is closed.", club.Name)})
}

// showStop says how far the closing got. It asks the API nothing, since the database or the session may be gone.
func showStop(v *page.Visit, run *closingRun, cause error) error {
	return v.Show(templates, page.View{
		Template: "closing-stopped", Title: v.T("Closing the club “%s” has stopped half way", run.Plan.Club.Name), Section: "clubs",
		Problems: explainStop(v, cause), Reload: v.Root + v.FormPath, Content: run,
	})
}
