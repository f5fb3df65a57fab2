-- Moves the restored tables to where the service will look for them, and refuses a result that it could not serve.
-- The service uses the first schema of its search path. If that lacks the tables, it creates empty ones there.
DO $$
DECLARE
    facts jsonb := current_setting('flsusers.restore');
    target name := current_schema();
    -- The schemas of the backup that have users. There are several if installations have shared a database.
    filled name[] := '{}';
    source name;
    has_users boolean;
    moves text[];
    statement text;
    version integer;
BEGIN
    IF target IS NULL THEN
        RAISE 'the search path (%) names no schema that exists here and that % may use. The backup''s tables are in %',
            facts ->> 'search_path', current_user, facts -> 'schemas';
    END IF;

    FOR source IN
        SELECT nspname FROM pg_namespace JOIN pg_proc ON pronamespace = pg_namespace.oid
        WHERE facts -> 'schemas' ? nspname AND proname = 'state_name_key' ORDER BY nspname
    LOOP
        EXECUTE format('SELECT EXISTS (SELECT FROM %I.users)', source) INTO has_users;
        IF has_users THEN
            filled := filled || source;
        END IF;
    END LOOP;

    IF cardinality(filled) = 0 THEN
        RAISE 'the backup holds no users';
    ELSIF cardinality(filled) = 1 THEN
        source := filled[1];
    ELSIF target = ANY (filled) AND (target <> 'public' OR facts ->> 'search_path' <> '"$user", public') THEN
        source := target; -- Somebody has chosen it, which the default would not show.
    ELSE
        RAISE 'the backup has users in the schemas %. Restore it to a --database-url that names the right one, as in ?search_path=%',
            array_to_string(filled, ' and '), filled[1];
    END IF;

    EXECUTE format('SELECT max(version) FROM %I.schema_migrations', source) INTO version;
    IF version > (facts ->> 'version')::integer THEN
        RAISE 'the backup is newer than this program: its schema has version %, and this flsusers knows %; run a newer release',
            version, facts ->> 'version';
    END IF;

    IF source <> target THEN
        -- Functions go first, because their signatures name tables and types. A table takes its indexes and its own sequences along.
        SELECT array_agg(format('ALTER %s SET SCHEMA %I', object, target) ORDER BY turn) INTO moves FROM (
            SELECT 1 AS turn, 'FUNCTION ' || oid::regprocedure AS object, proname AS name, pronamespace AS namespace FROM pg_proc
            UNION ALL
            SELECT 2, 'TYPE ' || oid::regtype, typname, typnamespace FROM pg_type WHERE typtype IN ('d', 'e')
            UNION ALL
            SELECT 3, 'TABLE ' || oid::regclass, relname, relnamespace FROM pg_class WHERE relkind IN ('r', 'v', 'S')
        ) AS objects WHERE namespace = quote_ident(source)::regnamespace AND facts -> 'names' ? name;
        FOREACH statement IN ARRAY moves LOOP
            EXECUTE statement;
        END LOOP;
        PERFORM set_config('flsusers.moved', format(
            'the tables were moved from the backup''s schema %s to the schema %s, where the service looks for them',
            source, target), true);
    END IF;

    -- From here on, names are looked up as the service's are. An error undoes the whole restore.
    PERFORM FROM schema_migrations, installation, active_system_administrators, user_history LIMIT 0;
    IF NOT EXISTS (SELECT FROM users) THEN
        RAISE 'the service would find no users in the schema %', target;
    END IF;
END $$;
