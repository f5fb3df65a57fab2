package backup

// lock has nothing to do here. Windows lets nobody remove a draft that is open, and a lock would keep pg_dump from writing it.
func lock(string) (unlock func(), err error) {
	return func() {}, nil
}
