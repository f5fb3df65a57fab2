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

func isRefusal(err error) bool {
	_, ok := errors.AsType[account.Problems](err)
	return ok
}

// asUserErrors returns either the refusals in err, or err.
func (r *resolver) asUserErrors(ctx context.Context, err error) ([]*model.UserError, error) {
	problems, ok := errors.AsType[account.Problems](err)
	if !ok {
		return nil, err
	}
	language := r.languageOfErrors(ctx)
	userErrors := make([]*model.UserError, len(problems))
	for i, problem := range problems {
		userErrors[i] = userErrorOf(problem, language)
		if problem.Field.InProfile() && resolving(ctx).Definition.Arguments.ForName(string(problem.Field)) == nil {
			userErrors[i].Field = []string{"input", string(problem.Field)}
		} else if problem.Field != "" {
			userErrors[i].Field = []string{string(problem.Field)}
		}
	}
	telemetry.RequestFrom(ctx).SetErrorCode(string(problems[0].Code))
	return userErrors, nil
}

// asListErrors is asUserErrors for a list. It names each entry's problems by the list's argument and the position.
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

// languageOfErrors spares the statement for a mutation that does not ask for their text.
func (r *resolver) languageOfErrors(ctx context.Context) *texts.Language {
	if !selectionOf(ctx, resolving(ctx)).under("userErrors").has("text") {
		return texts.English
	}
	return r.FindLanguage(ctx)
}

// userErrorOf leaves the field to the caller, who knows its path.
func userErrorOf(problem account.Problem, language *texts.Language) *model.UserError {
	return &model.UserError{
		Code: problem.Code, Reason: string(problem.Reason), Limit: problem.Limit, Message: problem.Message,
		Text: problem.Reason.Text(language, string(problem.Field), problem.Limit),
	}
}
