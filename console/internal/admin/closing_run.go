package admin

import (
	"errors"
	"slices"

	"flsusers/console/internal/admin/api"
	"flsusers/console/internal/page"
	"flsusers/internal/budget"
	"flsusers/internal/refusal"
	"flsusers/internal/telemetry"
)

// closingRun carries out a plan, and counts how far it gets.
type closingRun struct {
	Plan                      *closingPlan
	DeletedCount, ErasedCount int
}

// ToErase is the number of users whom the run is to erase.
func (r *closingRun) ToErase() int {
	return len(r.Plan.Members) + len(r.Plan.Deleted)
}

// finish deletes all members before it erases any, so that an early failure leaves everyone restorable.
func (r *closingRun) finish(v *page.Visit) (err error) {
	clubID := r.Plan.Club.Id
	if r.DeletedCount, err = deleting.apply(v, clubID, r.Plan.Members, false); err != nil {
		return err
	}
	if r.ErasedCount, err = erasing.apply(v, clubID, slices.Concat(r.Plan.Members, r.Plan.Deleted), false); err != nil {
		return err
	}
	deleted, err := api.DeleteClub(v, clubID)
	if errs := deleted.DeleteClub.UserErrors; len(errs) > 0 && !hasReason(errs, refusal.NoSuchClub) {
		return refusalError(errs)
	}
	return err
}

// closingStep is a mutation for many users.
type closingStep struct {
	// isForDeleted tells whom the mutation takes.
	isForDeleted bool
	send         func(v *page.Visit, ids []string, dryRun bool) ([]page.UserError, error)
}

var (
	deleting = closingStep{send: func(v *page.Visit, ids []string, dryRun bool) ([]page.UserError, error) {
		answer, err := api.DeleteUsers(v, ids, dryRun)
		return answer.DeleteUsers.UserErrors, err
	}}
	erasing = closingStep{isForDeleted: true, send: func(v *page.Visit, ids []string, dryRun bool) ([]page.UserError, error) {
		answer, err := api.EraseUsers(v, ids, dryRun)
		return answer.EraseUsers.UserErrors, err
	}}
)

// apply takes the users through the step in batches, each with its own deadline. It returns how many it has changed.
func (s closingStep) apply(v *page.Visit, clubID string, ids []string, dryRun bool) (count int, err error) {
	const mostAtOnce = 500
	for batch := range slices.Chunk(ids, mostAtOnce) {
		if err := v.NextPart(); err != nil {
			return count, err
		}
		changed, err := s.applyToBatch(v, clubID, batch, dryRun)
		if err != nil {
			return count, err
		}
		count += changed
	}
	return count, nil
}

// applyToBatch first looks who still needs the step. Meanwhile a member may have moved to another club, and must then be spared.
// A second click may also be doing the same work. So after a refusal it looks again, and gives up only if nobody has dropped out.
func (s closingStep) applyToBatch(v *page.Visit, clubID string, ids []string, dryRun bool) (changed int, err error) {
	var errs []page.UserError
	for {
		remaining, err := s.remainingAmong(v, clubID, ids)
		if err != nil || len(remaining) == 0 {
			return 0, err
		}
		if len(errs) > 0 && len(remaining) == len(ids) {
			return 0, refusalError(errs)
		}
		ids = remaining
		if errs, err = s.send(v, ids, dryRun); err != nil {
			return 0, err
		}
		if len(errs) == 0 {
			return len(ids), nil
		}
	}
}

func (s closingStep) remainingAmong(v *page.Visit, clubID string, ids []string) (remaining []string, err error) {
	found, err := api.FindClubMembers(v, clubID, s.isForDeleted, ids)
	for _, user := range found.Users.Nodes {
		if user.Status != api.UserStatusErased {
			remaining = append(remaining, user.Id)
		}
	}
	return remaining, err
}

// refusalError is the API's refusal of a step.
type refusalError []page.UserError

func (e refusalError) Error() string { return e[0].Message }

// explain gives each cause once, however many users it is about.
func (e refusalError) explain(v *page.Visit) (causes []string) {
	for _, refused := range e {
		if cause := v.Explain(refused); !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	return causes
}

// explainStop puts the cause of a run's failure into words.
func explainStop(v *page.Visit, cause error) []string {
	if refused, isRefusal := errors.AsType[refusalError](cause); isRefusal {
		return refused.explain(v)
	}
	if failure, isKnown := errors.AsType[*page.Failure](cause); isKnown {
		return []string{v.T(failure.Message)}
	}
	switch {
	case errors.Is(cause, page.ErrSignedOut):
		return []string{v.T("The session has ended.")}
	case errors.Is(cause, budget.ErrFull):
		return []string{v.T(page.ErrUnavailable.Message)}
	}
	v.Graph.Log.Error("closing a club failed", "request_id", telemetry.RequestFrom(v.Request.Context()).ID, "error", cause)
	return []string{v.T("Something went wrong. The cause is in the service's log.")}
}
