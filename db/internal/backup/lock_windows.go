package backup

// lock does nothing on Windows. There, nobody can remove a draft that is open, and a lock would keep pg_dump from writing to it.
func lock(string) (unlock func(), err error) {
	return func() {}, nil
}
