-- Removes what a first start has created in a database that is still without users, and leaves the rest.
SET client_min_messages = warning;
DO $$
DECLARE
    ours name[] := '{OUR_NAMES}';
    here oid := current_schema()::regnamespace;
    removal text;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('flsusers migrations'));
    IF to_regproc('state_name_key') IS NULL THEN -- Every storage format has it. So a table named users would be another program's.
        RETURN;
    END IF;
    LOCK users;
    IF EXISTS (SELECT FROM users) THEN
        RAISE 'a user has just been added to this database';
    END IF;
    FOR removal IN
        SELECT format('DROP TABLE IF EXISTS %I CASCADE', relname) FROM pg_class
        WHERE relnamespace = here AND relname = ANY (ours) AND relkind = 'r'
        UNION ALL
        SELECT format('DROP FUNCTION IF EXISTS %I CASCADE', proname) FROM pg_proc WHERE pronamespace = here AND proname = ANY (ours)
        UNION ALL
        SELECT format('DROP TYPE IF EXISTS %I CASCADE', typname) FROM pg_type
        WHERE typnamespace = here AND typname = ANY (ours) AND typtype IN ('d', 'e')
    LOOP
        EXECUTE removal;
    END LOOP;
END $$;
