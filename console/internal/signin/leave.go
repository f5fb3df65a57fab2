package signin

import (
	"html/template"

	"flsusers/console/internal/page"
	"flsusers/internal/app"
	"flsusers/internal/oidc"
)

// leaveFor sends the browser back to an app.
//
// After one of our forms it puts a page in between, since our policy lets no form lead to another site, not even by redirects.
// That page hides its link unless it is needed: a click while the app is slow to answer sends the code twice, which ends the sign-in.
func leaveFor(v *page.Visit, reply *oidc.Reply, mayFollowAForm bool) error {
	title := v.T("Back to the app")
	switch {
	case reply.IsPosted:
		v.LetFormLeave()
		return v.Show(templates, page.View{Template: "posting", Title: title, Content: reply})
	case !mayFollowAForm:
		return v.SeeOther(reply.Location())
	}
	content := struct {
		Location template.URL
		// NeedsTap is set for a phone app, which a browser may open only after a tap.
		NeedsTap bool
	}{registered(reply.Location()), app.HasPrivateUseScheme(reply.URI)}
	v.Response.Header().Set("Refresh", "0; url="+reply.Location())
	return v.Show(templates, page.View{Template: "leaving", Title: title, Content: content})
}

// registered lets a template link to an app's address, whose scheme may be a phone app's.
func registered(address string) template.URL {
	return template.URL(address) //nolint:gosec // The scheme was checked when the app was registered.
}
