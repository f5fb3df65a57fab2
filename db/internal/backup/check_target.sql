-- Refuses a database that the service could not use, or that has got a user since the restore began. Keeps migrations out until the end.
DO $$
BEGIN
    IF current_setting('server_encoding') <> 'UTF8' THEN
        RAISE 'flsusers needs a UTF8 database, but this one has %', current_setting('server_encoding');
    END IF;
    PERFORM pg_advisory_xact_lock(hashtext('flsusers migrations'));
    IF to_regproc('state_name_key') IS NULL THEN -- Every storage format has it. So a table named users would be another program's.
        RETURN;
    END IF;
    LOCK users;
    IF EXISTS (SELECT FROM users) THEN
        RAISE 'a user has just been added to this database';
    END IF;
END $$;
