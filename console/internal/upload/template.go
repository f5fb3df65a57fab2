package upload

import "flsusers/console/internal/page"

// offerTemplate sends an empty list, with the headings in the viewer's language.
func offerTemplate(v *page.Visit) error {
	v.StartCSV(v.T("members"), v.T("First name"), v.T("Last name"), v.T("Email"), v.T("User name"), v.T("Remarks"), v.T("Member number"))
	return nil
}
