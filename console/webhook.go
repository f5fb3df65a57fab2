package console

import (
	"slices"

	"flsusers/console/internal/api"
	"flsusers/console/internal/roster"
)

const webhooksPage = "/webhooks"

func showWebhooks(v *visit) error {
	return v.showWebhooks(nil)
}

func (v *visit) showWebhooks(errs []userError) error {
	listed, err := api.ListWebhooks(v)
	if err != nil {
		return err
	}
	c, err := api.ReadCatalog(v)
	if err != nil {
		return err
	}
	done, err := v.recallResult()
	if err != nil {
		return err
	}
	f := v.webhookForm(c)
	v.report(f, errs)
	return v.show(page{
		Template: "webhooks", Title: v.t("Webhooks"), Section: "webhooks", Notice: done.Notice, Problems: append(f.problems, done.Problems...),
		Content: struct {
			*form
			Webhooks []api.Webhook
			Secret   string
		}{f, listed.Webhooks, done.Token},
	})
}

func (v *visit) webhookForm(c *catalog) *form {
	clubs := append([]option{{"", v.t("All clubs")}}, clubOptions(c.Clubs)...)
	isTyped := v.form.Has("url")
	return &form{Fields: []*field{
		{
			Name: "url", Label: v.t("URL"), Hint: v.t("The receiving program tells you this."), Kind: urlKind,
			Value: v.form.Get("url"), IsTyped: isTyped, IsRequired: true, Autocomplete: "off",
		},
		{Name: "clubId", Label: v.t("Club"), Kind: selectKind, Value: v.form.Get("clubId"), IsTyped: isTyped, Options: clubs},
	}}
}

func addWebhook(v *visit) error {
	added, err := api.CreateWebhook(v, roster.Trimmed(v.form.Get("url")), v.form.Get("clubId"))
	if err != nil {
		return err
	}
	return v.showSecretOf(added.CreateWebhook)
}

func (v *visit) showSecretOf(done api.WebhookOutcome) error {
	if len(done.UserErrors) > 0 {
		return v.showWebhooks(done.UserErrors)
	}
	notice := v.t("Here is the secret for %s. Copy it into the receiving program now, because it cannot be shown later.", done.Webhook.Url)
	return v.redirectToWebhooks(result{Notice: notice, Token: done.Secret})
}

func (v *visit) redirectToWebhooks(done result) error {
	return v.redirect(webhooksPage+"?result="+v.keep(done), "")
}

func testWebhook(v *visit) error {
	answer, err := api.TestWebhook(v, v.r.PathValue("id"))
	switch tested := answer.TestWebhook; {
	case err != nil:
		return err
	case len(tested.UserErrors) > 0:
		return v.showWebhooks(tested.UserErrors)
	case tested.Webhook.Trouble != "":
		return v.redirectToWebhooks(result{Problems: []string{v.t("The test has failed.") + " " + tested.Webhook.Trouble}})
	}
	return v.redirectToWebhooks(result{Notice: v.t("The receiver has taken the test.")})
}

func takeOverWebhook(v *visit) error {
	if err := v.confirmForWebhook(question{
		Title: v.t("Make a new secret?"), Button: v.t("Make a new secret"),
		Consequences: []string{v.t("The receiver will refuse what we send until you have given it the new one. Nothing is lost meanwhile.")},
	}); err != nil {
		return err
	}
	taken, err := api.TakeOverWebhook(v, v.r.PathValue("id"))
	if err != nil {
		return err
	}
	return v.showSecretOf(taken.TakeOverWebhook)
}

// deleteWebhook takes one that is not found for deleted, since another tab may have done it.
func deleteWebhook(v *visit) error {
	if err := v.confirmForWebhook(question{
		Title: v.t("Delete this webhook?"), Button: v.t("Delete"),
		Consequences: []string{v.t("Its receiver hears of no more changes, and never of those that still wait.")},
	}); err != nil {
		return err
	}
	if _, err := api.DeleteWebhook(v, v.r.PathValue("id")); err != nil {
		return err
	}
	return v.redirectToWebhooks(result{Notice: v.t("The webhook was deleted.")})
}

// confirmForWebhook asks first, and names the webhook of the path. About one that is gone there is nothing to ask.
func (v *visit) confirmForWebhook(q question) error {
	listed, err := api.ListWebhooks(v)
	i := slices.IndexFunc(listed.Webhooks, func(hook api.Webhook) bool { return hook.Id == v.r.PathValue("id") })
	if err != nil || i < 0 {
		return err
	}
	q.Consequences = slices.Insert(q.Consequences, 0, listed.Webhooks[i].Url)
	if v.hasConfirmed(q) {
		return nil
	}
	return answered(v.ask(q, "webhooks"))
}
