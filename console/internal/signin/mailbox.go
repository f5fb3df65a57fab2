package signin

import "flsusers/console/internal/page"

func (p Pages) showMailbox(v *page.Visit) error {
	if p.Mailbox == nil {
		return page.ErrNoPage
	}
	return v.Show(templates, page.View{
		Template: "mailbox", Title: v.T("The demo's mailbox"), Section: "mailbox", Content: p.Mailbox.Messages(),
	})
}
