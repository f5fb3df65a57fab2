package graph

import (
	"context"
	"errors"
	"strconv"

	"flsusers/graph/model"
	"flsusers/internal/account"
	"flsusers/internal/telemetry"
	"flsusers/internal/texts"
)

// isRefusal reports whether err is a refusal by the rules, which belongs in userErrors, rather than a fault.
func isRefusal(err error) bool {
	_, ok := errors.AsType[account.Problems](err)
	return ok
}

// asUserErrors converts the refusals in err to a payload's userErrors. It returns any other error unchanged.
func (r *resolver) asUserErrors(ctx context.Context, err error) ([]*model.UserError, error) {
	problems, ok := errors.AsType[account.Problems](err)
	if !ok {
		return nil, err
	}
	language := r.languageOfErrors(ctx)
	userErrors := make([]*model.UserError, len(problems))
	for i, problem := range problems {
		userErrors[i] = userErrorOf(problem, language)
		if problem.Field.InProfile() && currentField(ctx).Definition.Arguments.ForName(string(problem.Field)) == nil {
			userErrors[i].Field = []string{"input", string(problem.Field)}
		} else if problem.Field != "" {
			userErrors[i].Field = []string{string(problem.Field)}
		}
	}
	telemetry.RequestFrom(ctx).SetErrorCode(string(problems[0].Code))
	return userErrors, nil
}

// asListErrors is asUserErrors for a mutation that takes a list.
// The path of each error starts with the list's argument and the entry's position, such as ["ids", "3"].
func (r *resolver) asListErrors(ctx context.Context, argument string, err error) ([]*model.UserError, error) {
	byPosition, isAboutEntries := errors.AsType[account.ListProblems](err)
	if !isAboutEntries {
		return r.asUserErrors(ctx, err)
	}
	language := r.languageOfErrors(ctx)
	var userErrors []*model.UserError
	for position, problems := range byPosition {
		for _, problem := range problems {
			userError := userErrorOf(problem, language)
			userError.Field = []string{argument, strconv.Itoa(position)}
			if problem.Field != "" && problem.Field != "id" {
				userError.Field = append(userError.Field, string(problem.Field))
			}
			userErrors = append(userErrors, userError)
		}
	}
	telemetry.RequestFrom(ctx).SetErrorCode(string(userErrors[0].Code))
	return userErrors, nil
}

// languageOfErrors returns the language for the text of userErrors.
// If the mutation does not select that text, it returns English, which saves a database query.
func (r *resolver) languageOfErrors(ctx context.Context) *texts.Language {
	if !selectionOf(ctx, currentField(ctx)).under("userErrors").has("text") {
		return texts.English
	}
	return r.FindLanguage(ctx)
}

// userErrorOf converts one problem to a user error. It does not set Field, because only the calling function knows the path.
func userErrorOf(problem account.Problem, language *texts.Language) *model.UserError {
	return &model.UserError{
		Code: problem.Code, Reason: string(problem.Reason), Limit: problem.Limit, Message: problem.Message,
		Text: problem.Reason.Text(language, string(problem.Field), problem.Limit),
	}
}
