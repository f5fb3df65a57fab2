-- Removes what a first start has created in the service's schema, if that is still without users, and leaves the rest.
-- It runs before the backup's statements, and again after them: the source may have had such a start beside its real tables.
DO $$
DECLARE
    ours jsonb := current_setting('flsusers.restore')::jsonb -> 'names';
    here oid := (SELECT oid FROM pg_namespace WHERE nspname = current_schema());
    removal text;
BEGIN
    IF NOT EXISTS (SELECT FROM pg_proc WHERE pronamespace = here AND proname = 'state_name_key') THEN
        RETURN;
    END IF;
    IF EXISTS (SELECT FROM users) THEN
        RETURN;
    END IF;
    FOR removal IN
        SELECT format('DROP %s IF EXISTS %I.%I CASCADE', kind, current_schema(), name) FROM (
            SELECT CASE relkind WHEN 'r' THEN 'TABLE' WHEN 'v' THEN 'VIEW' ELSE 'SEQUENCE' END AS kind, relname AS name
            FROM pg_class WHERE relnamespace = here AND relkind IN ('r', 'v', 'S')
            UNION ALL
            SELECT 'FUNCTION', proname FROM pg_proc WHERE pronamespace = here
            UNION ALL
            SELECT 'TYPE', typname FROM pg_type WHERE typnamespace = here AND typtype IN ('d', 'e')
        ) AS objects WHERE ours ? name
    LOOP
        EXECUTE removal;
    END LOOP;
END $$;
