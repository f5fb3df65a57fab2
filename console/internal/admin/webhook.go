package admin

import (
	"slices"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
	"flsusers/internal/charset"
)

const webhooksPage = "/webhooks"

func showWebhooks(v *page.Visit) error {
	return renderWebhooks(v, nil)
}

func renderWebhooks(v *page.Visit, errs []page.UserError) error {
	listed, err := api.ListWebhooks(v)
	if err != nil {
		return err
	}
	c, err := api.ListClubs(v)
	if err != nil {
		return err
	}
	done, err := v.RecallSecret()
	if err != nil {
		return err
	}
	f := webhookForm(v, c.Clubs)
	v.Report(f, errs)
	return v.Show(templates, page.View{
		Template: "webhooks", Title: v.T("Webhooks"), Section: "webhooks",
		Notice: done.Notice, Problems: append(f.Problems, done.Problems...),
		Content: struct {
			*page.Form
			Webhooks []api.Webhook
			Secret   string
		}{f, listed.Webhooks, done.Token},
	})
}

func webhookForm(v *page.Visit, clubs []page.Club) *page.Form {
	isTyped := v.Form.Has("url")
	return &page.Form{Fields: []*page.Field{
		{
			Name: "url", Label: v.T("URL"), Hint: v.T("The receiving program tells you this."), Kind: page.URLKind,
			Value: v.Form.Get("url"), IsTyped: isTyped, IsRequired: true, Autocomplete: "off",
		},
		{
			Name: "clubId", Label: v.T("Club"), Kind: page.SelectKind,
			Value: v.Form.Get("clubId"), IsTyped: isTyped, Options: clubsOrAll(v, clubs),
		},
	}}
}

func addWebhook(v *page.Visit) error {
	added, err := api.CreateWebhook(v, charset.Trimmed(v.Form.Get("url")), v.Form.Get("clubId"))
	if err != nil {
		return err
	}
	return showSecretOf(v, added.CreateWebhook)
}

func showSecretOf(v *page.Visit, done api.WebhookOutcome) error {
	if len(done.UserErrors) > 0 {
		return renderWebhooks(v, done.UserErrors)
	}
	notice := v.T("Here is the secret for %s. Copy it into the receiving program now, because it cannot be shown later.", done.Webhook.Url)
	return v.RedirectWithResult(webhooksPage, page.Result{Notice: notice, Token: done.Secret})
}

func testWebhook(v *page.Visit) error {
	answer, err := api.TestWebhook(v, v.Request.PathValue("id"))
	switch tested := answer.TestWebhook; {
	case err != nil:
		return err
	case len(tested.UserErrors) > 0:
		return renderWebhooks(v, tested.UserErrors)
	case tested.Webhook.Trouble != "":
		problem := v.T("The test has failed.") + " " + tested.Webhook.Trouble
		return v.RedirectWithResult(webhooksPage, page.Result{Problems: []string{problem}})
	}
	return v.RedirectWithResult(webhooksPage, page.Result{Notice: v.T("The receiver has taken the test.")})
}

func takeOverWebhook(v *page.Visit) error {
	if err := confirmForWebhook(v, page.Question{
		Title: v.T("Make a new secret?"), Button: v.T("Make a new secret"),
		Consequences: []string{v.T("The receiver will refuse what we send until you have given it the new one. Nothing is lost meanwhile.")},
	}); err != nil {
		return err
	}
	taken, err := api.TakeOverWebhook(v, v.Request.PathValue("id"))
	if err != nil {
		return err
	}
	return showSecretOf(v, taken.TakeOverWebhook)
}

// deleteWebhook takes one that is not found for deleted, since another tab may have done it.
func deleteWebhook(v *page.Visit) error {
	if err := confirmForWebhook(v, page.Question{
		Title: v.T("Delete this webhook?"), Button: v.T("Delete"),
		Consequences: []string{v.T("Its receiver hears of no more changes, and never of those that still wait.")},
	}); err != nil {
		return err
	}
	if _, err := api.DeleteWebhook(v, v.Request.PathValue("id")); err != nil {
		return err
	}
	return v.RedirectWithResult(webhooksPage, page.Result{Notice: v.T("The webhook was deleted.")})
}

// confirmForWebhook asks first, and names the webhook of the path. About one that is gone there is nothing to ask.
func confirmForWebhook(v *page.Visit, q page.Question) error {
	listed, err := api.ListWebhooks(v)
	i := slices.IndexFunc(listed.Webhooks, func(hook api.Webhook) bool { return hook.Id == v.Request.PathValue("id") })
	if err != nil || i < 0 {
		return err
	}
	q.Consequences = slices.Insert(q.Consequences, 0, listed.Webhooks[i].Url)
	if v.HasConfirmed(q) {
		return nil
	}
	return page.Answered(v.Ask(q, "webhooks"))
}
