package oversight

import (
	"time"

	"flsusers/console/internal/oversight/api"
	"flsusers/console/internal/page"
)

// statusPage answers "is all well?".
type statusPage struct {
	api.Service
	// BackupAge is a sentence, or empty if there has been no backup.
	BackupAge string
	// BackupFailedAt is nil unless the last try at a backup has failed.
	BackupFailedAt *time.Time
	Unprotected    []unprotected
}

// unprotected are the active holders of an administrator's role who have no second factor.
type unprotected struct {
	Role  string
	Count int
	Users []api.Unprotected
}

// slowMail is how long a mail may wait before the page points it out.
const slowMail = 15 * time.Minute

// HasMailProblem reports whether mail cannot be sent, or does not get out.
func (s *statusPage) HasMailProblem() bool {
	isSlow := s.Status.WaitingMails > 0 && time.Since(s.Status.OldestMailAt) > slowMail
	return !s.SendsMail || s.MailTrouble != nil || isSlow || len(s.Status.AlertTroubles) > 0
}

// HasBackupProblem reports whether the backup is missing, old or failing.
func (s *statusPage) HasBackupProblem() bool {
	return s.LastBackupAt == nil || s.IsBackupOverdue || s.BackupFailedAt != nil
}

// HasProgramProblem reports whether a webhook or an app fails.
func (s *statusPage) HasProgramProblem() bool {
	return s.WebhooksInTrouble+s.AppsInTrouble > 0
}

// HasLaxSettings reports whether one of the recommended flags is off.
func (s *statusPage) HasLaxSettings() bool {
	return !s.Status.IsHardened || !s.Status.IsStrict
}

func showStatus(v *page.Visit) error {
	read, err := api.ReadStatus(v)
	if err != nil {
		return err
	}
	if read.Service.Status == nil {
		return page.ErrForbidden
	}
	shown := &statusPage{Service: read.Service}
	if shown.LastBackupAt != nil {
		shown.BackupAge = sayAge(v, time.Since(*shown.LastBackupAt))
	}
	if runs := read.LastBackupRun.Nodes; len(runs) > 0 && runs[0].Kind == "BACKUP_FAILED" {
		shown.BackupFailedAt = &runs[0].At
	}
	if shown.Unprotected, err = readUnprotected(v); err != nil {
		return err
	}
	return v.Show(templates, page.View{Template: "status", Title: v.T("Status"), Section: "status", Content: shown})
}

func sayAge(v *page.Visit, age time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case age < time.Hour:
		return v.T("The last backup is less than an hour old.")
	case age < 2*day:
		return v.N("The last backup is %d hours old.", int(age/time.Hour))
	}
	return v.N("The last backup is %d days old.", int(age/day))
}

func readUnprotected(v *page.Visit) (found []unprotected, err error) {
	c, err := v.ReadCatalog()
	if err != nil {
		return nil, err
	}
	for _, role := range c.Roles {
		if !role.IsAdministrator {
			continue
		}
		read, err := api.ListWithoutFactor(v, role.Id)
		if err != nil {
			return nil, err
		}
		if read.Users.TotalCount > 0 {
			found = append(found, unprotected{v.RoleName(role), read.Users.TotalCount, read.Users.Nodes})
		}
	}
	return found, nil
}
