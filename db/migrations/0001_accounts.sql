-- One row, about the database as a whole.
CREATE TABLE installation (
    only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
    demo     boolean NOT NULL DEFAULT false
);
INSERT INTO installation DEFAULT VALUES;

-- Rules on one column are domains, which cost an update nothing unless it sets that column.
CREATE DOMAIN required_text AS text NOT NULL CHECK (btrim(VALUE, E' \t\r\n') <> '' AND length(VALUE) <= 256);
CREATE DOMAIN short_text AS required_text CHECK (length(VALUE) <= 100);
CREATE DOMAIN optional_text AS text CHECK (VALUE <> '');
-- timestamptz would lose the offset and the seventh fractional digit.
CREATE DOMAIN offset_time AS text CHECK (VALUE ~ '^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,7})?(Z|[+-]\d\d:\d\d)$');

-- Columns named *_key hold text folded by the service (account.Fold), so that
-- uniqueness, search and order do not depend on the database's locale.
CREATE TABLE clubs (
    id       uuid PRIMARY KEY,
    name     required_text,
    name_key text COLLATE "C" NOT NULL
);
CREATE INDEX clubs_by_name ON clubs (name_key);

CREATE TABLE roles (
    id       uuid PRIMARY KEY,
    key      required_text UNIQUE,
    name     required_text,
    name_key text COLLATE "C" NOT NULL
);
INSERT INTO roles VALUES
    ('56352545-2454-3453-2343-c74244653451', 'SystemAdministrator', 'System Administrator', 'system administrator'),
    ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator', 'Vereins-Administrator', 'vereins-administrator'),
    ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator', 'Segelflugleiter', 'segelflugleiter'),
    ('7b1ea495-c1c2-49ec-8859-93c5817704a8', 'WorkflowExecutor', 'Workflow Executor', 'workflow executor');

CREATE TABLE users (
    id                               uuid PRIMARY KEY,
    club_id                          uuid NOT NULL CONSTRAINT users_club_exists REFERENCES clubs,
    user_name                        required_text,
    name_key                         text COLLATE "C" NOT NULL,
    friendly_name                    short_text,
    friendly_key                     text COLLATE "C" NOT NULL,
    notification_email               required_text,
    email_key                        text COLLATE "C" NOT NULL,
    person_id                        uuid,
    remarks                          optional_text,
    -- An array keeps the order, and lets one row answer for a caller's rights.
    role_ids                         uuid[] NOT NULL,
    -- The start of the roles' names, to sort by. A trigger keeps it.
    roles_key                        text COLLATE "C" NOT NULL,
    account_state                    integer NOT NULL,
    last_password_change_on          offset_time,
    force_password_change_next_logon boolean NOT NULL,
    email_confirmed                  boolean NOT NULL,
    language_id                      integer NOT NULL,
    password_hash                    optional_text,
    -- The version that set the password. Upgrading a hash leaves it alone.
    password_version                 integer NOT NULL DEFAULT 1,
    version                          integer NOT NULL DEFAULT 1,
    created_at                       timestamptz NOT NULL DEFAULT now(),
    updated_at                       timestamptz NOT NULL DEFAULT now(),
    deleted_at                       timestamptz
) WITH (fillfactor = 85); -- Room for updates that leave the indexes alone.

CREATE UNIQUE INDEX users_name_free ON users (name_key) WHERE deleted_at IS NULL;
CREATE INDEX users_by_club ON users (club_id, name_key) WHERE deleted_at IS NULL;
CREATE INDEX users_by_friendly_name ON users (friendly_key) WHERE deleted_at IS NULL;
CREATE INDEX users_by_email ON users (email_key) WHERE deleted_at IS NULL;
CREATE INDEX users_by_roles ON users (roles_key, name_key) WHERE deleted_at IS NULL;

CREATE FUNCTION state_name_key(state integer) RETURNS text LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE state WHEN 1 THEN 'aktiv' WHEN 2 THEN 'gesperrt' WHEN 10 THEN 'deaktiviert' ELSE '' END
$$;
CREATE INDEX users_by_state ON users (state_name_key(account_state), name_key) WHERE deleted_at IS NULL;

CREATE VIEW active_system_administrators AS
    SELECT id FROM users
    WHERE deleted_at IS NULL AND account_state = 1 AND '56352545-2454-3453-2343-c74244653451' = ANY (role_ids);
CREATE INDEX users_system_administrators ON users (id)
    WHERE deleted_at IS NULL AND account_state = 1 AND '56352545-2454-3453-2343-c74244653451' = ANY (role_ids);

-- Search works without pg_trgm too, by reading every row.
DO $$
BEGIN
    CREATE EXTENSION IF NOT EXISTS pg_trgm;
    EXECUTE format(
        'CREATE INDEX users_search ON users USING gin (name_key %1$s, friendly_key %1$s, email_key %1$s)',
        (SELECT extnamespace::regnamespace || '.gin_trgm_ops' FROM pg_extension WHERE extname = 'pg_trgm'));
EXCEPTION WHEN insufficient_privilege OR undefined_file OR feature_not_supported THEN
    NULL;
END $$;

-- Two triggers stand in for the foreign key that an array cannot have.
CREATE FUNCTION look_up_roles() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    known integer;
BEGIN
    SELECT count(*), coalesce(left(string_agg(name_key, ', ' ORDER BY array_position(NEW.role_ids, id)), 90), '')
    INTO known, NEW.roles_key FROM roles WHERE id = ANY (NEW.role_ids);
    IF known <> cardinality(NEW.role_ids) THEN
        RAISE 'a role is unknown or repeated' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'users_roles_exist';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids ON users FOR EACH ROW EXECUTE FUNCTION look_up_roles();

CREATE FUNCTION keep_roles() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE 'roles are permanent, because users and their history name them' USING ERRCODE = 'restrict_violation';
END $$;
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, name_key OR TRUNCATE ON roles EXECUTE FUNCTION keep_roles();

-- The lock makes two such changes take turns, so that the second one sees the first.
CREATE FUNCTION keep_system_administrator() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('flsusers system administrators'));
    IF NOT EXISTS (SELECT FROM active_system_administrators) THEN
        RAISE 'the last active system administrator must stay'
            USING ERRCODE = 'check_violation', CONSTRAINT = 'users_keep_system_administrator';
    END IF;
    RETURN NULL;
END $$;
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON users
    FOR EACH ROW
    WHEN (OLD.deleted_at IS NULL AND OLD.account_state = 1 AND '56352545-2454-3453-2343-c74244653451' = ANY (OLD.role_ids))
    EXECUTE FUNCTION keep_system_administrator();

CREATE TYPE history_action AS ENUM ('CREATED', 'UPDATED', 'PASSWORD_CHANGED', 'DELETED');
CREATE TYPE history_door AS ENUM ('GRAPHQL', 'REST', 'IMPORT', 'COMMAND_LINE');

CREATE TABLE user_history (
    user_id  uuid NOT NULL REFERENCES users,
    version  integer NOT NULL,
    at       timestamptz NOT NULL DEFAULT clock_timestamp(),
    -- The writing transaction, by which subscribers know what they have not seen.
    xid      xid8 NOT NULL DEFAULT pg_current_xact_id(),
    action   history_action NOT NULL,
    door     history_door NOT NULL,
    -- No foreign key: it would make all writes of one administrator lock that one row.
    actor_id uuid,
    -- [{"field": ..., "before": ..., "after": ...}]
    fields   jsonb NOT NULL,
    PRIMARY KEY (user_id, version)
);
CREATE INDEX user_history_feed ON user_history (xid, user_id);

CREATE TABLE tokens (
    hash       bytea PRIMARY KEY CHECK (length(hash) = 32),
    user_id    uuid NOT NULL REFERENCES users,
    expires_at timestamptz NOT NULL
);
CREATE INDEX tokens_by_user ON tokens (user_id);

-- Kept for unknown names too, so that a block does not tell which names exist.
-- The name is hashed, because people type passwords into the name field.
CREATE TABLE password_attempts (
    name_hash bytea PRIMARY KEY,
    attempts  integer NOT NULL,
    last_at   timestamptz NOT NULL
);
