package account

// StateInput is the input that sets AccountState by name instead of by number: StatusActive, StatusLocked or StatusDisabled.
const StateInput Field = "state"

// State returns what the number in AccountState means: StatusActive, StatusLocked or StatusDisabled.
func (p *Profile) State() Status {
	return State{ID: p.AccountState}.Status()
}

func (p Patch) sendsState() bool {
	_, isSent := p[StateInput]
	return isSent
}

// applyState sets AccountState to the number of the listed state that the patch names in StateInput.
func (p Patch) applyState(profile *Profile) Problems {
	meaning := orZero(pointerTo[Status](p[StateInput]))
	for _, state := range States {
		if state.Status() == meaning {
			profile.AccountState = state.ID
			return nil
		}
	}
	return required(StateInput)
}
