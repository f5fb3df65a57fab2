package account

// StateInput sets AccountState by its meaning: StatusActive, StatusLocked or StatusDisabled.
const StateInput Field = "state"

// State is what AccountState means.
func (p *Profile) State() Status {
	return State{ID: p.AccountState}.Status()
}

func (p Patch) sendsState() bool {
	_, isSent := p[StateInput]
	return isSent
}

// applyState gives the profile the listed number that has the sent meaning.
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
