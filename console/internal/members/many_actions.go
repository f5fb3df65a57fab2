package members

import (
	"slices"

	"flsusers/console/internal/members/api"
	"flsusers/console/internal/page"
)

// manyAction is something that can be done to many members at once. Its texts take their count, and then the role's name if there is one.
type manyAction struct {
	Ask, Done, Button string
	Consequence       string
	// UndoButton is empty if the list offers no undo.
	UndoButton string
	NeedsRole  bool
	// TakesAccess is never done to the viewer, whose own page asks first.
	TakesAccess bool
	// isForDeleted is set if it is done to deleted members, and only to those.
	isForDeleted bool
	// sideEffects say what else happens to a member. It may be nil.
	sideEffects func(before, after api.Chosen) []string
	// needless says why a member needs none of it, or is empty.
	needless func(u api.Chosen, roleID string) string
	run      func(v *page.Visit, p *manyPlan, ids []string, dryRun bool) (api.Outcome, error)
}

var manyActions = map[string]manyAction{
	"invite": {
		Ask: "Invite %d members?", Done: "%d invitations are on their way.", Button: "Invite",
		Consequence: "The invitation is a mail with a link, with which the member chooses a password.",
		needless: func(u api.Chosen, _ string) string {
			return page.When(u.HasPassword && u.EmailConfirmed, "This member has a password already.")
		},
		run: func(v *page.Visit, _ *manyPlan, ids []string, dryRun bool) (api.Outcome, error) {
			done, err := api.InviteUsers(v, ids, dryRun)
			return done.InviteUsers, err
		},
	},
	"add-role": {
		Ask: "Give %d members the role “%s”?", Done: "%d members were given the role “%s”.", Button: "Add the role",
		UndoButton: "Undo giving the role", NeedsRole: true,
		needless: func(u api.Chosen, roleID string) string {
			return page.When(slices.Contains(u.RoleIds, roleID), "This member has the role already.")
		},
		run: updateWith(func(p *manyPlan) page.Input { return page.Input{"addRoleIds": []string{p.role.Id}} }),
	},
	"remove-role": {
		Ask: "Have %d members give up the role “%s”?", Done: "%d members no longer have the role “%s”.", Button: "Remove the role",
		UndoButton: "Undo removing the role", NeedsRole: true,
		needless: func(u api.Chosen, roleID string) string {
			return page.When(!slices.Contains(u.RoleIds, roleID), "This member does not have the role.")
		},
		run: updateWith(func(p *manyPlan) page.Input { return page.Input{"removeRoleIds": []string{p.role.Id}} }),
	},
	"disable": {
		Ask: "Disable %d accounts?", Done: "%d accounts were disabled.", Button: "Disable",
		Consequence: "A disabled member cannot sign in. Open invitations and links stop working.", TakesAccess: true,
		UndoButton: "Undo the disabling",
		needless: func(u api.Chosen, _ string) string {
			return page.When(isSuspended(u.Status), "This account is disabled or locked already.")
		},
		run: updateWith(func(*manyPlan) page.Input { return page.Input{"state": "DISABLED"} }),
	},
	"enable": {
		Ask: "Activate %d accounts?", Done: "%d accounts were activated.", Button: "Activate", UndoButton: "Undo the activation",
		needless: func(u api.Chosen, _ string) string {
			return page.When(!isSuspended(u.Status), "This account is neither disabled nor locked.")
		},
		run: updateWith(func(*manyPlan) page.Input { return page.Input{"state": "ACTIVE"} }),
	},
	"delete": {
		Ask: "Delete %d members?", Button: "Delete", TakesAccess: true,
		Done:        "%d members were deleted. To restore them, set “Status” to “Deleted”.",
		Consequence: "You can restore deleted members, but not their passwords.",
		needless:    func(api.Chosen, string) string { return "" },
		run: func(v *page.Visit, _ *manyPlan, ids []string, dryRun bool) (api.Outcome, error) {
			done, err := api.DeleteUsers(v, ids, dryRun)
			return done.DeleteUsers, err
		},
	},
	"restore": {
		Ask: "Restore %d members?", Done: "%d members were restored.", Button: "Restore", isForDeleted: true,
		Consequence: "A restored member needs a new password. You can send invitations afterwards.",
		needless:    unlessDeleted,
		sideEffects: sideEffectsOfRestoring,
		run: func(v *page.Visit, _ *manyPlan, ids []string, dryRun bool) (api.Outcome, error) {
			done, err := api.RestoreUsers(v, ids, dryRun)
			return done.RestoreUsers, err
		},
	},
	"erase": {
		Ask: "Erase %d members for good?", Done: "%d members were erased.", Button: "Erase for good", isForDeleted: true, TakesAccess: true,
		Consequence: finalQuestions["erase"].Consequence,
		needless:    unlessDeleted,
		run: func(v *page.Visit, _ *manyPlan, ids []string, dryRun bool) (api.Outcome, error) {
			done, err := api.EraseUsers(v, ids, dryRun)
			return done.EraseUsers, err
		},
	},
}

func sideEffectsOfRestoring(before, after api.Chosen) (effects []string) {
	if after.MemberNumber != before.MemberNumber {
		effects = append(effects, numberIsTaken)
	}
	if isSuspended(after.Status) {
		effects = append(effects, "This account is disabled or locked, and stays so.")
	}
	return effects
}

func unlessDeleted(u api.Chosen, _ string) string {
	if u.Status == api.UserStatusErased {
		return "This member is erased."
	}
	return page.When(u.Status != api.UserStatusDeleted, "This member is not deleted.")
}

func updateWith(changes func(*manyPlan) page.Input) func(*page.Visit, *manyPlan, []string, bool) (api.Outcome, error) {
	return func(v *page.Visit, p *manyPlan, ids []string, dryRun bool) (api.Outcome, error) {
		done, err := api.UpdateUsers(v, ids, changes(p), dryRun)
		return done.UpdateUsers, err
	}
}
