package mail

import (
	"slices"
	"time"

	"github.com/google/uuid"

	"flsusers/internal/account"
	"flsusers/internal/security"
	"flsusers/internal/texts"
)

// mostLines is how many different alerts one mail lists.
const mostLines = 30

// ComposeAlerts writes the mail that tells a system administrator of some alerts. It has a link for each account that has acted.
func ComposeAlerts(due *security.AlertMail, recipient *account.User, links *Links) Message {
	language := languageOf(Occasion{User: recipient})
	t := language.T
	l := letter{
		Language: language.Tag, Greeting: t("Hello,"),
		Subject: t("FLS security alert: %s", oneLine(due.Alerts[0].Describe(language))),
		Lead:    t("You are told of this because you are, or just were, a system administrator of FLS:"),
		Advice: []string{
			t("If you expected this, there is nothing to do. Further alerts follow at most every ten minutes."),
			t("If you can no longer sign in, ask whoever runs the service. The command “flsusers admin set-password” lets you back in."),
		},
		Footer: t("FLS, the Flight Logging System at %s, sent this mail.", links.publicURL),
	}
	l.Items = listAlerts(due.Alerts, language)
	var actors []uuid.UUID
	for _, alert := range due.Alerts { // Also those that are left out, or a thief could hide one account behind another's noise.
		if alert.ActorID != nil && !slices.Contains(actors, *alert.ActorID) {
			actors = append(actors, *alert.ActorID)
			l.Pages = append(l.Pages, namedLink{
				Label: t("If you did not expect this of “%s”, see what the account has done, and take it back:", oneLine(*alert.ActorUserName)),
				Link:  links.misusePage(*alert.ActorID, alert.At),
			})
		}
	}
	return l.to(due.Address)
}

// listAlerts has a line for the first of each.
func listAlerts(alerts []security.QueuedAlert, language *texts.Language) (items []string) {
	var listed []string
	for i, alert := range alerts {
		line := describeAlert(alert, language)
		if slices.Contains(listed, line) {
			continue
		}
		if len(listed) == mostLines {
			return append(items, language.N("%d more alerts are left out. “Activity” in the console has all of it.", len(alerts)-i))
		}
		listed = append(listed, line)
		items = append(items, alert.At.UTC().Format("2006-01-02 15:04 UTC")+" · "+line)
	}
	return items
}

func describeAlert(alert security.QueuedAlert, language *texts.Language) string {
	who := language.T("on the command line")
	if alert.ActorID != nil {
		who = language.T("by %s", oneLine(*alert.ActorUserName))
	}
	return oneLine(alert.Describe(language)) + " (" + who + ")"
}

// misusePage begins a day before the alert, since a thief usually signs in and looks around first.
func (l *Links) misusePage(userID uuid.UUID, alertAt time.Time) string {
	const day = 24 * time.Hour
	since := alertAt.UTC().Add(-day).Truncate(time.Hour)
	return l.publicURL + "/console/users/" + userID.String() + "/misuse?since=" + since.Format(time.RFC3339)
}
