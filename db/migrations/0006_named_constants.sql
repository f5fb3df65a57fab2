-- The states and roles that SQL must know, each named once. Package account has their twins, and a test compares them.
-- PostgreSQL puts the values in their place when it plans, so they cost nothing.
CREATE FUNCTION active_state() RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE AS 'SELECT 1';
CREATE FUNCTION locked_state() RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE AS 'SELECT 2';

CREATE FUNCTION system_administrator() RETURNS uuid LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT '56352545-2454-3453-2343-c74244653451'::uuid
$$;

-- SystemAdministrator and WorkflowExecutor, whose holders are beyond a club administrator.
CREATE FUNCTION privileged_roles() RETURNS uuid[] LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT ARRAY[system_administrator(), '7b1ea495-c1c2-49ec-8859-93c5817704a8']
$$;

-- The rest says with those names what earlier migrations said with the values.

CREATE OR REPLACE VIEW active_system_administrators AS
    SELECT id FROM users WHERE deleted_at IS NULL AND account_state = active_state() AND system_administrator() = ANY (role_ids);

DROP INDEX users_system_administrators;
CREATE INDEX users_system_administrators ON users (id)
    WHERE deleted_at IS NULL AND account_state = active_state() AND system_administrator() = ANY (role_ids);

DROP TRIGGER users_keep_system_administrator ON users;
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON users
    FOR EACH ROW
    WHEN (OLD.deleted_at IS NULL AND OLD.account_state = active_state() AND system_administrator() = ANY (OLD.role_ids))
    EXECUTE FUNCTION keep_system_administrator();

DROP TRIGGER users_void_codes ON users;
CREATE TRIGGER users_void_codes AFTER UPDATE OF password_version, notification_email, account_state, deleted_at ON users
    FOR EACH ROW
    WHEN (NEW.password_version <> OLD.password_version OR NEW.notification_email <> OLD.notification_email
        OR NEW.account_state <> active_state() OR NEW.deleted_at IS NOT NULL)
    EXECUTE FUNCTION void_codes();

CREATE OR REPLACE FUNCTION void_handed_over_codes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.club_id <> OLD.club_id OR NEW.role_ids && privileged_roles() AND NOT OLD.role_ids && privileged_roles() THEN
        DELETE FROM codes WHERE user_id = NEW.id AND purpose = 'HANDED_OVER';
    END IF;
    RETURN NULL;
END $$;
