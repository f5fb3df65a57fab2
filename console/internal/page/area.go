package page

// Area is one part of the console, such as the pages about members.
type Area struct {
	Routes []Route
	// Notices say what one of the area's forms has done. A redirect names one by its key, so that nobody can put words into our pages.
	Notices map[string]string
}

// Route is one address of an area.
type Route struct {
	// Pattern is as for http.ServeMux, and begins with a method and /console.
	Pattern string
	Access  Access
	Serve   func(*Visit) error
	// FormPage is the page that holds a posted form. It shows the form again as it was typed, after a new sign-in or a cancelled question.
	FormPage string
	// Version tells the state of what a form changes. If that has moved on since the form was carried out, the same form
	// is no double click, and is carried out anew. It may be nil.
	Version func(*Visit) string
	// ShowSecret is for a form that calls KeepSecret. It answers the second click of a double click.
	ShowSecret func(v *Visit, secret string) error
	// SecretCookie names a cookie that the second click must bring along, if the form needs no session.
	SecretCookie string
}

// Access is who may open a page. It only decides what to show: the API checks every operation itself.
type Access int

// Each kind of access admits fewer visitors than the one before.
const (
	Anyone Access = iota
	// LinkHolders have a code in the page's address.
	LinkHolders
	// AnyMember includes one who must change the password first.
	AnyMember
	// WithoutFactor includes one who must set up a second factor first.
	WithoutFactor
	Members
	Administrators
)

// MenuItem is a link in the bar at the top of every page.
type MenuItem struct {
	// Section is what a View names to mark the item as the current one.
	Section, Label string
	// Path is under the console. In it, {viewer} stands for the id of whoever is signed in.
	Path string
	// IsFor tells who sees the item. If it is nil, even visitors without a session see it.
	IsFor func(*Viewer) bool
}
