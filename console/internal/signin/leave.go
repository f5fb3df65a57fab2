package signin

import (
	"html/template"
	"net/url"

	"flsusers/console/internal/page"
	"flsusers/internal/app"
	"flsusers/internal/oidc"
)

// leaveFor sends the browser back to an app.
//
// After one of our forms it puts a page in between, since our policy lets no form lead to another site, not even by redirects.
// That page hides its link unless it is needed: a click while the app is slow to answer sends the code twice, which ends the sign-in.
func leaveFor(v *page.Visit, reply *oidc.Reply, mayFollowAForm bool) error {
	switch {
	case reply.IsPosted:
		return postToApp(v, reply)
	case !mayFollowAForm:
		return v.SeeOther(reply.Location())
	}
	content := struct {
		Location template.URL
		// NeedsTap is set for a phone app, which a browser may open only after a tap.
		NeedsTap bool
	}{registered(reply.Location()), app.HasPrivateUseScheme(reply.URI)}
	v.Response.Header().Set("Refresh", "0; url="+reply.Location())
	return v.Show(templates, page.View{Template: "leaving", Title: v.T("Back to the app"), Content: content})
}

// postToApp shows a form that sends itself. It spells out the attribute, since a template would encode the brackets in an address.
func postToApp(v *page.Visit, reply *oidc.Reply) error {
	content := struct {
		Action template.HTMLAttr
		Fields url.Values
	}{template.HTMLAttr(`action="` + template.HTMLEscapeString(reply.URI) + `"`), reply.Fields} //nolint:gosec // It is escaped.
	v.LetFormLeave()
	return v.Show(templates, page.View{Template: "posting", Title: v.T("Back to the app"), Content: content})
}

// registered lets a template link to an app's address, whose scheme may be a phone app's.
func registered(address string) template.URL {
	return template.URL(address) //nolint:gosec // The scheme was checked when the app was registered.
}
