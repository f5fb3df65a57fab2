package oversight

import (
	"cmp"
	"net/url"
	"time"

	"github.com/google/uuid"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// The page for a misused account has four parts: the date, taking the account back (reclaim.go), what the account did that
// still stands (deeds_*.go and take_back.go), and the other accounts that it has exposed (exposed.go). The API decides each of them.

// misuse is the account that the path names, and the time of its misuse.
type misuse struct {
	User  *api.Person
	IsOwn bool
	// Since is nil until a date is chosen.
	Since *time.Time
	// ReclaimedAt is when the viewer has taken the account back. It is nil if that has still to be done.
	ReclaimedAt *time.Time
	// until is set once the viewer's own account is taken back. From then on, what the account does is the viewer's tidying up.
	until *time.Time
	// after is the cursor from which the account's changes to members are read.
	after string
	// first is the id of the account with which the viewer has begun, if that is another one.
	first string
}

// parameter returns a value of the posted form, or else of the page's address.
func parameter(v *page.Visit, name string) string {
	return cmp.Or(v.Form.Get(name), v.Query(name))
}

func readMisuse(v *page.Visit) (*misuse, error) {
	user, err := readPerson(v, v.Request.PathValue("id"))
	switch {
	case user == nil:
		return nil, cmp.Or[error](err, page.ErrNoUser)
	case !user.CanDelete && !isDeleted(user):
		return nil, page.ErrForbidden
	}
	m := &misuse{User: user, IsOwn: user.Id == v.Viewer.Id, after: parameter(v, "after")}
	if first := parameter(v, "first"); uuid.Validate(first) == nil {
		m.first = first
	}
	if m.Since, err = readSince(v); m.Since == nil {
		return m, err
	}
	read, err := api.ReadReclaimedAt(v, user.Id, *m.Since)
	m.ReclaimedAt = read.ReclaimedAt
	if m.IsOwn {
		m.until = m.ReclaimedAt
	}
	return m, err
}

// readPostedMisuse is readMisuse for the page's forms, which all need the date.
func readPostedMisuse(v *page.Visit) (*misuse, error) {
	m, err := readMisuse(v)
	if err == nil && m.Since == nil {
		return nil, page.ErrBadRequest
	}
	return m, err
}

// readSince takes an exact time, as the page's own links have it, or else the day that was typed.
func readSince(v *page.Visit) (*time.Time, error) {
	written := parameter(v, "since")
	if written == "" {
		return startOfDay(v, "day")
	}
	since, err := time.Parse(time.RFC3339, written)
	if err != nil {
		return nil, page.ErrBadRequest
	}
	return &since, nil
}

// lastEvents returns the newest events that a filter keeps.
func lastEvents(v *page.Visit, count int, filter page.Input) (events []page.Event, err error) {
	read, err := api.ListEvents(v, count, "", filter, false)
	if err != nil {
		return nil, err
	}
	for _, edge := range read.SecurityLog.Edges {
		events = append(events, edge.Node)
	}
	return events, nil
}

// lastEntries returns the same in words.
func lastEntries(v *page.Visit, count int, filter page.Input) ([]page.Entry, error) {
	events, err := lastEvents(v, count, filter)
	if err != nil {
		return nil, err
	}
	return v.DescribeEvents(events)
}

// query is what each of the page's forms and links passes on.
func (m *misuse) query() url.Values {
	return url.Values{"since": {m.Since.Format(time.RFC3339)}, "first": {m.first}, "after": {m.after}}
}

// Hidden is the same for a form.
func (m *misuse) Hidden() []*page.Field {
	return page.HiddenFields(m.query(), "")
}

// ownPath is the page as it is shown, with some parameters replaced. They come in pairs of a name and a value.
func (m *misuse) ownPath(pairs ...string) string {
	return addressWith("/users/"+m.User.Id+"/misuse", m.query(), pairs...)
}

// pathOf is the same page for another user, with the same date. It leads back to the account with which the viewer has begun.
func (m *misuse) pathOf(userID string) string {
	first := cmp.Or(m.first, m.User.Id)
	return addressWith("/users/"+userID+"/misuse", m.query(), "after", "", "first", page.When(first != userID, first))
}

// FirstPath leads to that account. It is empty on that account's own page.
func (m *misuse) FirstPath() string {
	if m.first == "" || m.Since == nil {
		return ""
	}
	return m.pathOf(m.first)
}

// redirect leads back to the page, which then shows the result.
func (m *misuse) redirect(v *page.Visit, done page.Result) error {
	return v.Redirect(m.ownPath("result", v.KeepResult(done)), "")
}

// doneBy is the API's filter for what the account has done while it was misused.
func (m *misuse) doneBy() page.Input {
	return page.Input{"actorId": m.User.Id, "since": *m.Since, "until": m.until}
}

type misusePage struct {
	*misuse
	DayField *page.Field
	// SignIns help to choose the date.
	SignIns []page.Entry
	// Reclaiming is nil for an erased account.
	Reclaiming *reclaimForm
	// Deeds is nil while the viewer's own account is not taken back.
	Deeds   *deeds
	Exposed exposedAccounts
	// Secret is the new one of an app or a webhook.
	Secret string
}

func (p Pages) showMisuse(v *page.Visit) error {
	m, err := readMisuse(v)
	if err != nil {
		return err
	}
	return p.renderMisuse(v, m, nil)
}

// renderMisuse takes the refusals of the form that takes this one account back.
func (p Pages) renderMisuse(v *page.Visit, m *misuse, errs []page.UserError) (err error) {
	const signInsShown = 8
	shown := &misusePage{misuse: m}
	shown.DayField = &page.Field{Name: "day", Label: v.T("Date"), Kind: page.DayKind, IsRequired: true, Autocomplete: "off"}
	if shown.SignIns, err = lastEntries(v, signInsShown, page.Input{"userId": m.User.Id, "kinds": []string{"SIGNED_IN"}}); err != nil {
		return err
	}
	if m.Since != nil {
		shown.DayField.Value = m.Since.Format(time.DateOnly)
		if err := p.readDamage(v, shown, errs); err != nil {
			return err
		}
	}
	done, err := v.RecallSecret()
	if err != nil {
		return err
	}
	shown.Secret = done.Token
	view := page.View{
		Template: "misuse", Title: v.T("Misuse of the account “%s”", v.Name(m.User.UserName)), Section: "activity", Content: shown,
		Notice: done.Notice, Problems: done.Problems,
	}
	if v.Form != nil && m.Since != nil { // The page keeps no typing, and its date must outlast a reload.
		view.Reload = v.Root + m.ownPath()
	}
	if shown.Reclaiming != nil {
		view.Problems = append(view.Problems, shown.Reclaiming.Problems...)
	}
	return v.Show(templates, view)
}

func (p Pages) readDamage(v *page.Visit, shown *misusePage, errs []page.UserError) (err error) {
	if mayReclaim(shown.User) {
		if shown.Reclaiming, err = readReclaimForm(v, shown.misuse, errs); err != nil {
			return err
		}
	}
	if shown.IsOwn && shown.ReclaimedAt == nil {
		return nil
	}
	if shown.Exposed, err = readExposed(v, shown.misuse); err != nil {
		return err
	}
	shown.Deeds, err = p.readDeeds(v, shown.misuse, shown.Exposed)
	return err
}
