SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;
CREATE TYPE public.history_action AS ENUM (
    'CREATED',
    'UPDATED',
    'PASSWORD_CHANGED',
    'DELETED',
    'UNBLOCKED',
    'SIGNED_OUT',
    'RESTORED',
    'ERASED'
);
CREATE TYPE public.history_door AS ENUM (
    'GRAPHQL',
    'REST',
    'IMPORT',
    'COMMAND_LINE'
);
CREATE DOMAIN public.offset_time AS text
	CONSTRAINT offset_time_check CHECK ((VALUE ~ '^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,7})?(Z|[+-]\d\d:\d\d)$'::text));
CREATE DOMAIN public.optional_text AS text
	CONSTRAINT optional_text_check CHECK ((VALUE <> ''::text));
CREATE DOMAIN public.required_text AS text NOT NULL
	CONSTRAINT required_text_check CHECK (((btrim(VALUE, ' 	
'::text) <> ''::text) AND (length(VALUE) <= 256)));
CREATE DOMAIN public.short_text AS public.required_text
	CONSTRAINT short_text_check CHECK ((length((VALUE)::text) <= 100));
CREATE FUNCTION public.active_state() RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$SELECT 1$$;
CREATE FUNCTION public.add_logout_notice() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO logout_notices (sign_in_id, app_id, user_id)
        SELECT OLD.id, app_id, OLD.user_id FROM logout_receivers WHERE app_id = OLD.app_id ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE FUNCTION public.add_to_search() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO user_search SELECT found.* FROM added, search_row(added) AS found WHERE added.deleted_at IS NULL;
    RETURN NULL;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.users (
    id uuid NOT NULL,
    club_id uuid NOT NULL,
    user_name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    friendly_name public.short_text,
    friendly_key text NOT NULL COLLATE pg_catalog."C",
    notification_email public.required_text,
    email_key text NOT NULL COLLATE pg_catalog."C",
    person_id uuid,
    remarks public.optional_text,
    role_ids uuid[] NOT NULL,
    roles_key text NOT NULL COLLATE pg_catalog."C",
    account_state integer NOT NULL,
    last_password_change_on public.offset_time,
    force_password_change_next_logon boolean NOT NULL,
    email_confirmed boolean NOT NULL,
    language_id integer NOT NULL,
    password_hash public.optional_text,
    password_version integer DEFAULT 1 NOT NULL,
    version integer DEFAULT 1 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    deleted_at timestamp with time zone,
    name_variant integer DEFAULT 0 NOT NULL,
    erased_at timestamp with time zone,
    locale text,
    last_sign_in_at timestamp with time zone,
    has_second_factor boolean DEFAULT false NOT NULL,
    member_number text,
    number_key text COLLATE pg_catalog."C"
)
WITH (fillfactor='85');
CREATE FUNCTION public.app_admits(app_id uuid, u public.users) RETURNS boolean
    LANGUAGE sql STABLE
    AS $$
    SELECT (a.club_id = u.club_id) IS NOT FALSE AND (a.role_id IS NULL OR a.role_id = ANY (u.role_ids)) FROM apps AS a WHERE a.id = app_id
$$;
CREATE FUNCTION public.feed_epoch() RETURNS xid
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    installed xid := (SELECT xmin FROM installation);
    here text := history_identity();
BEGIN
    IF here = (SELECT identity FROM history_origin) THEN
        RETURN installed;
    END IF;
    RETURN ('x' || left(encode(sha256(convert_to(here || '/' || installed, 'UTF8')), 'hex'), 8))::bit(32)::bigint::text::xid;
END $$;
CREATE FUNCTION public.find_session_of_app_sign_in() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    holder uuid := (SELECT user_id FROM tokens WHERE id = NEW.id);
BEGIN
    SELECT id, hash INTO NEW.session_id, NEW.session_hash FROM tokens
        WHERE user_id = holder AND created_at = NEW.auth_time AND app_id IS NULL AND kind IS DISTINCT FROM 'API_TOKEN';
    NEW.session_id := coalesce(NEW.session_id, left(encode(sha256((holder::text || NEW.auth_time)::bytea), 'hex'), 32)::uuid);
    RETURN NEW;
END $$;
CREATE FUNCTION public.forget_name_variant() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF name_identity(NEW.name_key) <> name_identity(OLD.name_key) OR OLD.deleted_at IS NOT NULL THEN
        NEW.name_variant := 0;
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.history_identity() RETURNS text
    LANGUAGE plpgsql STABLE
    AS $$
DECLARE
    cluster bigint := 0;
BEGIN
    IF has_function_privilege('pg_catalog.pg_control_system()', 'EXECUTE') THEN
        cluster := (pg_control_system()).system_identifier;
    END IF;
    RETURN cluster || '/' || pg_relation_filenode('user_history');
END $$;
CREATE FUNCTION public.holders_of(role uuid, club uuid) RETURNS TABLE(id uuid, is_deleted boolean)
    LANGUAGE sql STABLE
    AS $$
    SELECT id, false FROM users WHERE role = ANY (role_ids) AND deleted_at IS NULL AND (club IS NULL OR club_id = club)
    UNION ALL
    SELECT id, true FROM users WHERE role = ANY (role_ids) AND deleted_at IS NOT NULL AND (club IS NULL OR club_id = club)
$$;
CREATE TABLE public.roles (
    id uuid NOT NULL,
    key public.required_text,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    club_id uuid,
    deleted_at timestamp with time zone
);
CREATE FUNCTION public.is_open_to(role public.roles, club uuid) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT role.deleted_at IS NULL AND (role.club_id IS NULL OR role.club_id = club) IS TRUE
$$;
CREATE FUNCTION public.keep_history_in_feed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF OLD.xmin = OLD.xid::xid AND NEW.xid = OLD.xid THEN
        NEW.edited_in := feed_epoch();
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.keep_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE 'roles are permanent, because users and their history name them' USING ERRCODE = 'restrict_violation';
END $$;
CREATE FUNCTION public.keep_system_administrator() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('flsusers system administrators'));
    IF current_setting('transaction_isolation') = 'read committed' THEN
        PERFORM FROM active_system_administrators LIMIT 1;
    ELSE
        PERFORM FROM active_system_administrators LIMIT 1 FOR SHARE SKIP LOCKED;
    END IF;
    IF NOT FOUND THEN
        RAISE 'the last active system administrator must stay'
            USING ERRCODE = 'check_violation', CONSTRAINT = 'users_keep_system_administrator';
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.leading_roles() RETURNS uuid[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT privileged_roles() || '92750a21-9bcd-ffff-2343-23b44724019b'::uuid
$$;
CREATE FUNCTION public.list_departure() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO departures VALUES (OLD.club_id, NEW.id, NEW.version) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
CREATE FUNCTION public.locked_state() RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$SELECT 2$$;
CREATE FUNCTION public.look_up_app_role() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    PERFORM FROM roles WHERE id = NEW.role_id AND is_open_to(roles, NEW.club_id) FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE 'the role is unknown, deleted or of another club' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'apps_role_exists';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.look_up_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    known integer;
BEGIN
    PERFORM FROM roles WHERE id = ANY (NEW.role_ids) AND key LIKE 'custom-%' FOR SHARE;
    SELECT count(*), coalesce(left(string_agg(name_key, ', ' ORDER BY array_position(NEW.role_ids, id)), 90), '')
    INTO known, NEW.roles_key FROM roles WHERE id = ANY (NEW.role_ids) AND is_open_to(roles, NEW.club_id);
    IF known <> cardinality(NEW.role_ids) THEN
        RAISE 'a role is unknown, repeated, deleted or of another club'
            USING ERRCODE = 'foreign_key_violation', CONSTRAINT = 'users_roles_exist';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.name_identity(key text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$
BEGIN
    IF octet_length(key) = length(key) THEN -- Only ASCII.
        RETURN btrim(key, E' \t\n\013\f\r');
    END IF;
    key := regexp_replace(key,
        '[\u00AD\u034F\u0600-\u0605\u061C\u06DD\u070F\u0890\u0891\u08E2\u115F\u1160\u17B4\u17B5\u180B-\u180F\u200B-\u200F'
        '\u202A-\u202E\u2060-\u206F\u3164\uFE00-\uFE0F\uFEFF\uFFA0\uFFF0-\uFFFB\U000110BD\U000110CD\U00013430-\U0001343F'
        '\U0001BCA0-\U0001BCA3\U0001D173-\U0001D17A\U000E0000-\U000E0FFF]', '', 'g');
    key := btrim(key, E' \t\n\013\f\r\u0085\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A'
        '\u2028\u2029\u202F\u205F\u3000');
    RETURN normalize(key, NFD);
END $$;
CREATE FUNCTION public.name_tag(name_hash bytea) RETURNS bigint
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT ('x' || encode(substr(name_hash, 1, 8), 'hex'))::bit(64)::bigint
$$;
CREATE FUNCTION public.plain_key(key text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT CASE WHEN octet_length(key) = length(key) THEN key ELSE
        replace(replace(translate(
            regexp_replace(key, '[\u0300-\u036F\u1AB0-\u1AFF\u1DC0-\u1DFF\u20D0-\u20FF\uFE20-\uFE2F]', '', 'g'),
            'øłıđðħŧƀǥɨƶ', 'oliddhtbgiz'), 'æ', 'ae'), 'œ', 'oe')
    END
$$;
CREATE FUNCTION public.plain_punctuation(key text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT CASE WHEN octet_length(key) = length(key) THEN replace(key, '`', '''') ELSE
        translate(key,
            E'`\u00B4\u02B9\u02BB\u02BC\u02BD\u2018\u2019\u201A\u201B\u2032\uFF07'
            '\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uFE63\uFF0D'
            '\u00AD\u200B\u200E\u200F\u202A\u202B\u202C\u202D\u202E\u2060\u2066\u2067\u2068\u2069\uFEFF',
            repeat('''', 12) || repeat('-', 9))
    END
$$;
CREATE FUNCTION public.privileged_roles() RETURNS uuid[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT ARRAY[system_administrator(), '7b1ea495-c1c2-49ec-8859-93c5817704a8']
$$;
CREATE FUNCTION public.refuse_deleted_club() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.club_id IS NULL OR TG_OP = 'UPDATE' AND NEW.club_id = OLD.club_id THEN
        RETURN NEW;
    END IF;
    PERFORM FROM clubs WHERE id = NEW.club_id AND deleted_at IS NULL FOR KEY SHARE;
    IF NOT FOUND THEN
        RAISE 'the club is unknown or deleted' USING ERRCODE = 'foreign_key_violation', CONSTRAINT = TG_TABLE_NAME || '_club_exists';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION public.resort_role_holders() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
DECLARE
    holders uuid[] := ARRAY(SELECT id FROM holders_of(NEW.id, NEW.club_id));
BEGIN
    PERFORM FROM users WHERE id = ANY (holders) FOR NO KEY UPDATE;
    UPDATE users SET roles_key = (
        SELECT left(string_agg(roles.name_key, ', ' ORDER BY array_position(role_ids, roles.id)), 90) FROM roles WHERE roles.id = ANY (role_ids)
    ) WHERE id = ANY (holders) AND NEW.id = ANY (role_ids);
    RETURN NULL;
END $$;
CREATE TABLE public.user_search (
    user_id uuid NOT NULL,
    name_tag bigint NOT NULL,
    account_state integer NOT NULL,
    has_password boolean NOT NULL,
    email_confirmed boolean NOT NULL,
    has_second_factor boolean NOT NULL,
    text text NOT NULL COLLATE pg_catalog."C",
    role_ids uuid[] NOT NULL,
    last_sign_in_at timestamp with time zone
);
CREATE FUNCTION public.search_row(u public.users) RETURNS SETOF public.user_search
    LANGUAGE sql STABLE PARALLEL SAFE
    AS $$
    SELECT u.id, name_tag(sha256(convert_to(u.name_key, 'UTF8'))), u.account_state, u.password_hash IS NOT NULL,
        u.email_confirmed, u.has_second_factor, search_text(u), u.role_ids, u.last_sign_in_at
$$;
CREATE FUNCTION public.search_text(u public.users) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT spellings(u.name_key) || E'\n' || spellings(u.friendly_key) || E'\n' || spellings(u.email_key)
        || CASE WHEN u.number_key IS NULL THEN '' ELSE E'\n' || spellings(u.number_key) END
$$;
CREATE FUNCTION public.spellings(key text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$
DECLARE
    plain text := plain_punctuation(key);
    lines text := umlaut_spellings(key);
BEGIN
    IF plain <> key THEN
        lines := lines || E'\n' || umlaut_spellings(plain);
    END IF;
    IF strpos(plain, '''') > 0 THEN
        lines := lines || E'\n' || umlaut_spellings(replace(plain, '''', ''));
    END IF;
    RETURN lines;
END $$;
CREATE FUNCTION public.state_name_key(state integer) RETURNS text
    LANGUAGE sql IMMUTABLE
    AS $$
    SELECT CASE state WHEN 1 THEN 'aktiv' WHEN 2 THEN 'gesperrt' WHEN 10 THEN 'deaktiviert' ELSE '' END
$$;
CREATE FUNCTION public.system_administrator() RETURNS uuid
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT '56352545-2454-3453-2343-c74244653451'::uuid
$$;
CREATE FUNCTION public.umlaut_spellings(key text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$
DECLARE
    parts text[];
    lines text[];
BEGIN
    IF strpos(key, E'\u0308') = 0 THEN
        RETURN plain_key(key);
    END IF;
    parts := regexp_split_to_array(key, '(?<=[aou])\u0308');
    IF cardinality(parts) > 5 THEN -- Too many to mix.
        RETURN plain_key(key || E'\n' || array_to_string(parts, 'e'));
    END IF;
    lines := parts[1:1];
    FOR i IN 2..cardinality(parts) LOOP
        lines := ARRAY(SELECT line || e || parts[i] FROM unnest(lines) AS line, unnest(ARRAY['', 'e']) AS e);
    END LOOP;
    RETURN plain_key(array_to_string(lines, E'\n'));
END $$;
CREATE FUNCTION public.update_search() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.deleted_at IS NOT NULL THEN
        DELETE FROM user_search WHERE user_id = NEW.id;
    ELSIF OLD.deleted_at IS NOT NULL THEN
        INSERT INTO user_search SELECT * FROM search_row(NEW);
    ELSE
        UPDATE user_search
        SET (user_id, name_tag, account_state, has_password, email_confirmed, has_second_factor, text, role_ids, last_sign_in_at) =
            (SELECT * FROM search_row(NEW))
        WHERE user_id = NEW.id;
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.void_handed_over_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id AND members_only;
    RETURN NULL;
END $$;
CREATE VIEW public.active_system_administrators AS
 SELECT users.id
   FROM public.users
  WHERE ((users.deleted_at IS NULL) AND (users.account_state = public.active_state()) AND (public.system_administrator() = ANY (users.role_ids)));
CREATE TABLE public.alert_mailboxes (
    recipient_id uuid NOT NULL,
    address text NOT NULL,
    due_at timestamp with time zone NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    trouble text
);
CREATE TABLE public.app_confirmations (
    id uuid NOT NULL,
    session_id uuid NOT NULL,
    request_hash bytea NOT NULL,
    asked_at timestamp with time zone DEFAULT now() NOT NULL,
    answered_at timestamp with time zone
);
CREATE TABLE public.app_sign_ins (
    id uuid NOT NULL,
    code_hash bytea NOT NULL,
    redirect_uri text NOT NULL,
    scope text NOT NULL,
    nonce text NOT NULL,
    challenge text NOT NULL,
    auth_time timestamp with time zone NOT NULL,
    used_second_factor boolean NOT NULL,
    chain jsonb DEFAULT '{}'::jsonb NOT NULL,
    session_id uuid,
    session_hash bytea,
    former_session_hash bytea
);
CREATE TABLE public.apps (
    id uuid NOT NULL,
    name text NOT NULL,
    redirect_uris text[] NOT NULL,
    signed_out_uris text[] NOT NULL,
    secret_hash bytea,
    may_use_api boolean NOT NULL,
    may_administer boolean NOT NULL,
    club_id uuid,
    role_id uuid,
    maker_id uuid NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    confirms_account boolean DEFAULT false NOT NULL,
    needs_proved_address boolean DEFAULT false NOT NULL,
    home_url text
);
CREATE TABLE public.clubs (
    id uuid NOT NULL,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C",
    deleted_at timestamp with time zone
);
CREATE TABLE public.codes (
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    purpose text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    maker_id uuid,
    delivery_id bigint,
    token_id uuid,
    token_kind text,
    members_only boolean DEFAULT false NOT NULL,
    CONSTRAINT codes_hash_check CHECK ((length(hash) = 32)),
    CONSTRAINT codes_purpose_check CHECK ((purpose = ANY (ARRAY['INVITATION'::text, 'HANDED_OVER'::text, 'RESET'::text, 'NEW_ADDRESS'::text, 'SPENT'::text])))
);
CREATE TABLE public.deliveries (
    id bigint NOT NULL,
    user_id uuid NOT NULL,
    kind text NOT NULL,
    state text NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    actor_id uuid,
    address text DEFAULT ''::text NOT NULL,
    link text DEFAULT ''::text NOT NULL,
    expires_at timestamp with time zone,
    reason text,
    is_capped boolean DEFAULT false NOT NULL,
    is_awaited boolean DEFAULT false NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    club_id uuid DEFAULT '00000000-0000-0000-0000-000000000000'::uuid NOT NULL,
    locale text DEFAULT ''::text NOT NULL,
    needs_sign_in boolean DEFAULT false NOT NULL,
    tried_at timestamp with time zone,
    doubted_at timestamp with time zone,
    doubted_code text DEFAULT ''::text NOT NULL,
    put_off_since timestamp with time zone,
    CONSTRAINT deliveries_kind_check CHECK ((kind = ANY (ARRAY['INVITATION'::text, 'RESET'::text, 'PASSWORD_LINK'::text, 'ADDRESS_REQUEST'::text, 'PASSWORD_CHANGED'::text, 'ADDRESS_CHANGED'::text, 'SECOND_FACTOR_ON'::text, 'SECOND_FACTOR_OFF'::text]))),
    CONSTRAINT deliveries_state_check CHECK ((state = ANY (ARRAY['QUEUED'::text, 'SENT'::text, 'REFUSED'::text, 'HANDED_OVER'::text, 'USED'::text, 'EXPIRED'::text])))
);
ALTER TABLE public.deliveries ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.deliveries_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.departures (
    club_id uuid NOT NULL,
    user_id uuid NOT NULL,
    version integer NOT NULL
);
CREATE TABLE public.history_origin (
    identity text
);
CREATE TABLE public.installation (
    only_row boolean DEFAULT true NOT NULL,
    demo boolean DEFAULT false NOT NULL,
    last_backup_at timestamp with time zone,
    CONSTRAINT installation_only_row_check CHECK (only_row)
);
CREATE TABLE public.logout_notices (
    sign_in_id uuid NOT NULL,
    app_id uuid NOT NULL,
    user_id uuid NOT NULL,
    ended_at timestamp with time zone DEFAULT now() NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.logout_receivers (
    app_id uuid NOT NULL,
    uri text NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    trouble text,
    trouble_status integer,
    trouble_since timestamp with time zone
);
CREATE TABLE public.mail_queue (
    id bigint NOT NULL,
    user_id uuid NOT NULL,
    kind text NOT NULL,
    address text NOT NULL,
    link text NOT NULL,
    queued_at timestamp with time zone DEFAULT now() NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT mail_queue_kind_check CHECK ((kind = ANY (ARRAY['INVITATION'::text, 'RESET'::text, 'PASSWORD_CHANGED'::text, 'ADDRESS_CHANGED'::text])))
);
ALTER TABLE public.mail_queue ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.mail_queue_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.mail_trouble (
    only_row boolean DEFAULT true NOT NULL,
    since timestamp with time zone DEFAULT now() NOT NULL,
    reason text NOT NULL,
    attempts integer NOT NULL,
    retry_at timestamp with time zone NOT NULL,
    seen_id bigint,
    CONSTRAINT mail_trouble_only_row_check CHECK (only_row)
);
CREATE TABLE public.password_attempts (
    name_hash bytea NOT NULL,
    attempts integer NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.proved_addresses (
    user_id uuid NOT NULL,
    address_hash bytea NOT NULL,
    key_hash bytea NOT NULL
);
CREATE TABLE public.reset_requests (
    user_id uuid NOT NULL,
    times timestamp with time zone[] NOT NULL
);
CREATE TABLE public.retry_keys (
    hash bytea NOT NULL,
    request_hash bytea NOT NULL,
    ids uuid[] NOT NULL,
    expires_at timestamp with time zone DEFAULT (now() + '24:00:00'::interval) NOT NULL,
    meaning_hash bytea
);
CREATE TABLE public.schema_migrations (
    version integer NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE public.second_factors (
    user_id uuid NOT NULL,
    secret text NOT NULL,
    begun_by bytea NOT NULL,
    last_step bigint DEFAULT 0 NOT NULL,
    recovery_hashes bytea[] DEFAULT '{}'::bytea[] NOT NULL
);
CREATE TABLE public.security_alerts (
    id bigint NOT NULL,
    recipient_id uuid NOT NULL,
    address text NOT NULL,
    kind text NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    actor_id uuid,
    actor_user_name text,
    subject_name text NOT NULL
);
ALTER TABLE public.security_alerts ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.security_alerts_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.security_events (
    id bigint NOT NULL,
    kind text NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    actor_id uuid,
    actor_user_name text,
    user_id uuid,
    club_id uuid,
    subject_id uuid,
    subject_name text,
    cause text,
    fields jsonb,
    hour timestamp with time zone,
    count integer DEFAULT 1 NOT NULL,
    device text,
    request_id text
);
ALTER TABLE public.security_events ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.security_events_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.sign_in_record (
    only_row boolean DEFAULT true NOT NULL,
    since timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT sign_in_record_only_row_check CHECK (only_row)
);
CREATE TABLE public.signing_keys (
    number bigint NOT NULL,
    id text NOT NULL,
    private_key bytea NOT NULL,
    retired_at timestamp with time zone
);
ALTER TABLE public.signing_keys ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.signing_keys_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.submissions (
    sender_hash bytea NOT NULL,
    form_hash bytea NOT NULL,
    outcome bytea,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE public.tokens (
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    kind text,
    name text,
    read_only boolean DEFAULT false NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    members_only boolean DEFAULT false NOT NULL,
    last_used_at timestamp with time zone,
    device text,
    app_id uuid,
    parent_id uuid,
    use_recorded_since timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT tokens_hash_check CHECK ((length(hash) = 32)),
    CONSTRAINT tokens_kind_check CHECK ((kind = ANY (ARRAY['SIGN_IN'::text, 'API_TOKEN'::text])))
);
CREATE TABLE public.user_history (
    user_id uuid NOT NULL,
    version integer NOT NULL,
    at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    xid xid8 DEFAULT pg_current_xact_id() NOT NULL,
    action public.history_action NOT NULL,
    door public.history_door NOT NULL,
    actor_id uuid,
    fields jsonb NOT NULL,
    edited_in xid,
    undone_version integer
);
CREATE TABLE public.webhooks (
    id uuid NOT NULL,
    url text NOT NULL,
    club_id uuid,
    secret text NOT NULL,
    maker_id uuid NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    cursor text NOT NULL,
    last_delivered_at timestamp with time zone,
    trouble text,
    trouble_status integer,
    trouble_since timestamp with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    lease uuid,
    leased_until timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL
);
INSERT INTO public.alert_mailboxes VALUES ('de000000-0000-4000-8000-000000000001', 'alerts@example.org', '9999-01-01 00:00:00+00', 0, NULL);
INSERT INTO public.app_sign_ins VALUES ('1896c0d2-a895-4fe1-980f-32a503ccbcca', '\xe2d25c4c7cf17be2054674d8a19fedbe0deb79060840d87c594317c4a41bd06a', 'https://app.example.org/back', 'openid', '', 'E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM', '2027-01-02 11:54:56.690319+00', false, '{"present": "uv9XY838fNVooJXVyXBu3C3hiydo3Hf9lrkl7sR7l4M="}', '9e693f96-abbb-430d-8c7c-76d109166dc5', '\x6dc3b685b999d222e2de228929e7c954f95b9ae4a9873083e21fe02bf4957962', NULL);
INSERT INTO public.apps VALUES ('05d00429-c3b3-43dc-ba63-660dc9f5b87b', 'Wiki', '{https://app.example.org/back}', '{}', '\x634d59c203a3973987db33dadbad43faf2dad9759d299f6d80df43c99440681b', false, false, NULL, NULL, 'de000000-0000-4000-8000-000000000001', '2027-01-02 11:54:56.695131+00', false, false, NULL);
INSERT INTO public.apps VALUES ('8820b6c7-97d3-4465-8a1f-4c3594192d51', 'Minutes', '{https://app.example.org/back}', '{}', '\x0d5d8d8762ede304e36432c5d98569d047b2f1ca130c3a67a4f9819c2e51d9bf', false, false, NULL, NULL, 'de000000-0000-4000-8000-000000000001', '2027-01-02 11:54:56.876561+00', false, false, 'https://minutes.invalid/');
INSERT INTO public.clubs VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', 'demo gliding club', NULL);
INSERT INTO public.clubs VALUES ('c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', 'other gliding club', NULL);
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', 'segelfluggruppe süd', NULL);
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', 'club de vol à voile', NULL);
INSERT INTO public.clubs VALUES ('da6cff10-7806-4337-8c34-1300155e71fa', 'Closed', 'closed', '2027-01-02 11:54:56.75643+00');
INSERT INTO public.codes VALUES ('\xa0f12cf9125b9a614ac20b7f55d29d09c5aa5350e708e017e17b23f9f7abc5af', '543d3394-2739-4166-971b-b8791e2f41c6', 'NEW_ADDRESS', '9999-01-01 00:00:00+00', NULL, 2, NULL, NULL, false);
INSERT INTO public.codes VALUES ('\x3d96a458120e68868ccca6bad66be3fc8df4627a6b7372d69b98d3ba7688774d', 'de000000-0000-4000-8000-000000000003', 'HANDED_OVER', 'infinity', 'de000000-0000-4000-8000-000000000001', 3, '42df1ea4-6f1b-4eb6-a5f5-01f285b8b210', 'SIGN_IN', false);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (1, '543d3394-2739-4166-971b-b8791e2f41c6', 'SECOND_FACTOR_ON', 'SENT', '2027-01-02 11:54:56.162483+00', '543d3394-2739-4166-971b-b8791e2f41c6', 'user@example.org', '', NULL, NULL, true, false, 1, '2027-01-02 11:55:04.656155+00', '8e290e99-b267-430c-a98d-9f61a5a99cad', '', false, '2027-01-02 11:54:56.656155+00', NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (2, '543d3394-2739-4166-971b-b8791e2f41c6', 'ADDRESS_REQUEST', 'SENT', '2027-01-02 11:54:56.169474+00', '543d3394-2739-4166-971b-b8791e2f41c6', 'new@example.org', '', '9999-01-01 00:00:00+00', NULL, true, true, 1, '2027-01-02 11:55:04.650302+00', '8e290e99-b267-430c-a98d-9f61a5a99cad', '', false, '2027-01-02 11:54:56.650302+00', NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (3, 'de000000-0000-4000-8000-000000000003', 'PASSWORD_LINK', 'HANDED_OVER', '2027-01-02 11:54:56.677811+00', 'de000000-0000-4000-8000-000000000001', '', '', '2027-01-03 11:54:56.676833+00', NULL, false, false, 0, '2027-01-02 11:54:56.676833+00', '00000000-0000-0000-0000-000000000000', '', false, NULL, NULL, '', NULL);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (4, '14f6e9b4-ea87-4552-a3f8-46462a7b1b06', 'INVITATION', 'QUEUED', '2027-01-02 11:54:56.680909+00', NULL, 'user@example.org', '', NULL, NULL, false, false, 0, '2027-01-02 11:54:56.680856+00', '00000000-0000-0000-0000-000000000000', '', false, NULL, NULL, '', NULL);
INSERT INTO public.departures VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', '8f176c2a-0012-4324-a591-34e1c07620df', 2);
INSERT INTO public.history_origin VALUES ('7726177558429988602/16563');
INSERT INTO public.installation VALUES (true, true, '2027-01-01 00:00:00+00');
INSERT INTO public.logout_notices VALUES ('c53caa28-5077-4334-8b5a-ee29694b4b71', '8820b6c7-97d3-4465-8a1f-4c3594192d51', '8f176c2a-0012-4324-a591-34e1c07620df', '9999-01-01 00:00:00+00', 0, '9999-01-01 00:00:00+00');
INSERT INTO public.logout_receivers VALUES ('8820b6c7-97d3-4465-8a1f-4c3594192d51', 'https://minutes.invalid/out', '9999-01-01 00:00:00+00', NULL, NULL, NULL);
INSERT INTO public.password_attempts VALUES ('\x6973dddd3ef9cb6a2932702f31777faad9c9bf3124d147a84f31aadb6d139546', 5, 'infinity');
INSERT INTO public.password_attempts VALUES ('\xe7da2135b6d3a82d5242bbb5d7b8534e5841356c6973e1d479ce41e41dd6215b', 0, '2027-01-02 11:54:56.167842+00');
INSERT INTO public.proved_addresses VALUES ('b1076035-9898-4a8e-b2ef-5f70699b8a75', '\xd159ef624ed86697b4f1f3ff086aacddfdfd42d463a8003694f775e1e2d95e2c', '\xd159ef624ed86697b4f1f3ff086aacddfdfd42d463a8003694f775e1e2d95e2c');
INSERT INTO public.retry_keys VALUES ('\xa05f8a81ca8e0bc4ec8032826476bd26e1ae8c4b4a7a5067bddd4259165a1648', '\x5a166c49dcba3d3c753630145e59553ec18a04e37ae1a00ee8c3438019b6b8bf', '{4336b7c1-5a9b-4631-8ef4-afa909fc05f2}', '9999-01-01 00:00:00+00', NULL);
INSERT INTO public.roles VALUES ('56352545-2454-3453-2343-c74244653451', 'SystemAdministrator', 'System Administrator', 'system administrator', NULL, NULL);
INSERT INTO public.roles VALUES ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator', 'Vereins-Administrator', 'vereins-administrator', NULL, NULL);
INSERT INTO public.roles VALUES ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator', 'Segelflugleiter', 'segelflugleiter', NULL, NULL);
INSERT INTO public.roles VALUES ('7b1ea495-c1c2-49ec-8859-93c5817704a8', 'WorkflowExecutor', 'Workflow Executor', 'workflow executor', NULL, NULL);
INSERT INTO public.roles VALUES ('02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'SampleRole1', 'Sample Role 1', 'sample role 1', NULL, NULL);
INSERT INTO public.roles VALUES ('ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'SampleRole2', 'Sample Role 2', 'sample role 2', NULL, NULL);
INSERT INTO public.roles VALUES ('33333333-cccc-4ccc-8ccc-000000000001', 'WinchOperator', 'Windenführer', 'windenführer', NULL, NULL);
INSERT INTO public.roles VALUES ('e57057d8-103a-485f-9d11-f4dfe9629c6a', 'custom-tow-pilot', 'Tow pilot', 'tow pilot', NULL, NULL);
INSERT INTO public.roles VALUES ('549767a6-26bb-43f9-9690-15864e7a41a2', 'custom-board-dxsa2aajja26', 'Board', 'board', 'c1000000-0000-4000-8000-000000000002', NULL);
INSERT INTO public.roles VALUES ('d2e998ee-2908-4087-9c7e-be8807d7ff1d', 'custom-dropped', 'Dropped', 'dropped', NULL, '2027-01-02 11:54:56.752596+00');
INSERT INTO public.schema_migrations VALUES (1, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (2, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (3, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (4, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (5, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (6, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (7, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (8, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (9, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (10, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (11, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (12, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (13, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (14, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (15, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (16, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (17, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (18, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (19, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (20, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (21, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (22, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (23, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (24, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (25, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (26, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.schema_migrations VALUES (27, '2027-01-02 11:54:54.333309+00');
INSERT INTO public.second_factors VALUES ('543d3394-2739-4166-971b-b8791e2f41c6', 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP', '\xb6adcd4e6cd05f7579c17004a90416c8dbfd8e7f1bcc6a37f982aed7b8de9734', 0, '{"\\x5fa50af6ccda951f7ebf641ec9be116031324e7dce9199ab5f26a70ec6ad05e3","\\x391958e4f9d7602deb98679c1084f13a2cd6ea42443db9eb6edaa8b555468352","\\x4fc80dc2496d06359ba7f1c4818d7df425e5fe78820b021191cd4a95bc5bdf3a","\\x01cf3d6bf0b9724eb42ce4c15d2e2ba39b42e7747ddd528c1573325710012691","\\xa2fa0eca799040c84a0c6a44de50c267f529ccb58fece42a8a6b1ce04ce5fd9c","\\x432746204f7af8c106de942ea5e5b48a05cfb713530bd7a4d611794bb2a74446","\\x05c1bb8c53f0535d74a14ee9925d23ee07e2b6a3206c650c5f58686872c73d88","\\xf9355a7b232bef9fce8c7b85b3002b757fd9fd8981d0d7fe35d09651d5c57b1c","\\xe0a3add7f9d8549010a0888f0a970916bc0d44747b45d9f1c607a5751076c965","\\x410371bea5cc5e2eec76c893ced13af1edd407b492466826ce2b611bf768052a"}');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (1, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'APP_CREATED', '2027-01-02 11:54:56.695131+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'Wiki');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (2, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'WEBHOOK_CREATED', '2027-01-02 11:54:56.745308+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'hook.invalid');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (3, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'CLUB_DELETED', '2027-01-02 11:54:56.75643+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'Closed');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (4, 'de000000-0000-4000-8000-000000000001', 'admin@example.org', 'APP_CREATED', '2027-01-02 11:54:56.876561+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'Minutes');
INSERT INTO public.security_alerts OVERRIDING SYSTEM VALUE VALUES (5, 'de000000-0000-4000-8000-000000000001', 'alerts@example.org', 'APP_CREATED', '9999-01-01 00:00:00+00', NULL, NULL, 'Minutes');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (1, 'CLUB_CREATED', '9027-01-02 11:54:54.386838+00', NULL, NULL, NULL, '8e290e99-b267-430c-a98d-9f61a5a99cad', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (2, 'CLUB_CREATED', '9027-01-02 11:54:54.387232+00', NULL, NULL, NULL, 'c1000000-0000-4000-8000-000000000002', 'c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (3, 'ROLE_CREATED', '9027-01-02 11:54:54.387705+00', NULL, NULL, NULL, NULL, '02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'Sample Role 1', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (4, 'ROLE_CREATED', '9027-01-02 11:54:54.387944+00', NULL, NULL, NULL, NULL, 'ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'Sample Role 2', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (5, 'CLUB_CREATED', '9027-01-02 11:54:56.051589+00', NULL, NULL, NULL, '11111111-aaaa-4aaa-8aaa-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (6, 'CLUB_CREATED', '9027-01-02 11:54:56.052058+00', NULL, NULL, NULL, '11111111-aaaa-4aaa-8aaa-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (7, 'ROLE_CREATED', '9027-01-02 11:54:56.052518+00', NULL, NULL, NULL, NULL, '33333333-cccc-4ccc-8ccc-000000000001', 'Windenführer', NULL, NULL, NULL, 1, NULL, NULL);
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (8, 'SIGNED_IN', '9027-01-02 11:54:56.148905+00', '543d3394-2739-4166-971b-b8791e2f41c6', 'guarded', '543d3394-2739-4166-971b-b8791e2f41c6', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '3d91c3e8a181298f');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (9, 'SECOND_FACTOR_BEGUN', '9027-01-02 11:54:56.15808+00', '543d3394-2739-4166-971b-b8791e2f41c6', 'guarded', '543d3394-2739-4166-971b-b8791e2f41c6', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '128bb873d58d1cc3');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (10, 'RECOVERY_CODES_CREATED', '9027-01-02 11:54:56.163406+00', '543d3394-2739-4166-971b-b8791e2f41c6', 'guarded', '543d3394-2739-4166-971b-b8791e2f41c6', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '93274aaa8935eb1c');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (11, 'API_TOKEN_CREATED', '9027-01-02 11:54:56.166687+00', '543d3394-2739-4166-971b-b8791e2f41c6', 'guarded', '543d3394-2739-4166-971b-b8791e2f41c6', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'eeba5544-facb-4fe9-be7b-45226dad5d75', 'nightly', NULL, NULL, NULL, 1, 'Go', '3de950e21e2220e5');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (12, 'LINK_HANDED_OVER', '9027-01-02 11:54:56.678457+00', 'de000000-0000-4000-8000-000000000001', 'admin', 'de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', '8fc99e4ce6f2ec01');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (13, 'ROLE_CREATED', '9027-01-02 11:54:56.682526+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'e57057d8-103a-485f-9d11-f4dfe9629c6a', 'Tow pilot', NULL, NULL, NULL, 1, 'Go', '91c8571b0fedd9ba');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (14, 'SIGNED_IN', '9027-01-02 11:54:56.691193+00', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', 'numbered', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '8e290e99-b267-430c-a98d-9f61a5a99cad', NULL, NULL, NULL, NULL, NULL, 1, 'Go', 'a88f9ab121d2630f');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (15, 'API_TOKEN_CREATED', '9027-01-02 11:54:56.694533+00', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', 'numbered', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '8e290e99-b267-430c-a98d-9f61a5a99cad', '291c0d5e-2bca-45a0-8545-2a2aeb58b088', 'sync', NULL, NULL, NULL, 1, 'Go', '799915b73625c881');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (16, 'APP_CREATED', '9027-01-02 11:54:56.696943+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, '05d00429-c3b3-43dc-ba63-660dc9f5b87b', 'Wiki', NULL, '[{"after": "Wiki", "field": "name", "before": null}, {"after": ["https://app.example.org/back"], "field": "redirectUris", "before": null}]', NULL, 1, 'Go', '041103687256c8bd');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (17, 'APP_SIGNED_IN', '9027-01-02 11:54:56.701664+00', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', 'numbered', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '8e290e99-b267-430c-a98d-9f61a5a99cad', '05d00429-c3b3-43dc-ba63-660dc9f5b87b', 'Wiki', NULL, NULL, NULL, 1, 'Go', 'c9ce9f6b0790132c');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (18, 'WEBHOOK_CREATED', '9027-01-02 11:54:56.746122+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, '4fe8b66c-f4d7-4297-82a5-28d0b45aed1e', 'hook.invalid', NULL, NULL, NULL, 1, 'Go', '1ea84b2c27cdab64');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (19, 'ROLE_CREATED', '9027-01-02 11:54:56.749331+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, 'c1000000-0000-4000-8000-000000000002', '549767a6-26bb-43f9-9690-15864e7a41a2', 'Board', NULL, NULL, NULL, 1, 'Go', 'b7ecd04e5a39f0db');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (20, 'ROLE_CREATED', '9027-01-02 11:54:56.750758+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'd2e998ee-2908-4087-9c7e-be8807d7ff1d', 'Dropped', NULL, NULL, NULL, 1, 'Go', 'cb05a03a1be6bdd4');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (21, 'ROLE_DELETED', '9027-01-02 11:54:56.753733+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, 'd2e998ee-2908-4087-9c7e-be8807d7ff1d', 'Dropped', NULL, NULL, NULL, 1, 'Go', '2897120063038bf6');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (22, 'CLUB_CREATED', '9027-01-02 11:54:56.754986+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, 'da6cff10-7806-4337-8c34-1300155e71fa', 'da6cff10-7806-4337-8c34-1300155e71fa', 'Closed', NULL, NULL, NULL, 1, 'Go', 'dc8e7fb351a4169a');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (23, 'CLUB_DELETED', '9027-01-02 11:54:56.757353+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, 'da6cff10-7806-4337-8c34-1300155e71fa', 'da6cff10-7806-4337-8c34-1300155e71fa', 'Closed', NULL, NULL, NULL, 1, 'Go', '1f281714ba88d936');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (24, 'SIGN_IN_FAILED', '9027-01-02 11:54:56.822115+00', NULL, NULL, '8f176c2a-0012-4324-a591-34e1c07620df', 'c1000000-0000-4000-8000-000000000002', NULL, NULL, 'WRONG_PASSWORD', NULL, '2027-01-02 11:00:00+00', 2, 'Go', 'b067da972e76d710');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (26, 'SIGNED_IN', '9027-01-02 11:54:56.87582+00', '8f176c2a-0012-4324-a591-34e1c07620df', 'mover', '8f176c2a-0012-4324-a591-34e1c07620df', 'c1000000-0000-4000-8000-000000000002', NULL, NULL, NULL, NULL, NULL, 1, 'Go', 'ffdac8e4b64f1c78');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (27, 'APP_CREATED', '9027-01-02 11:54:56.878038+00', 'de000000-0000-4000-8000-000000000001', 'admin', NULL, NULL, '8820b6c7-97d3-4465-8a1f-4c3594192d51', 'Minutes', NULL, '[{"after": "Minutes", "field": "name", "before": null}, {"after": ["https://app.example.org/back"], "field": "redirectUris", "before": null}, {"after": "https://minutes.invalid/out", "field": "backchannelLogoutUri", "before": null}, {"after": "https://minutes.invalid/", "field": "homeUrl", "before": null}]', NULL, 1, 'Go', '1faf4c296ecc7c37');
INSERT INTO public.security_events OVERRIDING SYSTEM VALUE VALUES (28, 'APP_SIGNED_IN', '9027-01-02 11:54:56.880999+00', '8f176c2a-0012-4324-a591-34e1c07620df', 'mover', '8f176c2a-0012-4324-a591-34e1c07620df', 'c1000000-0000-4000-8000-000000000002', '8820b6c7-97d3-4465-8a1f-4c3594192d51', 'Minutes', NULL, NULL, NULL, 1, 'Go', '2ba755bdf3eb9d74');
INSERT INTO public.sign_in_record VALUES (true, '2027-01-02 11:54:56.045853+00');
INSERT INTO public.signing_keys OVERRIDING SYSTEM VALUE VALUES (1, 'XDBPNPHZGJQSVYSXAYAQA22NK4', '\x308204bf020100300d06092a864886f70d0101010500048204a9308204a50201000282010100af450021634f32932be1e7a00324e7d144e62a4ffe2a4728a2de18c0fa6e73686869ec15c3e177dee8a675cabe37aabf8ac928abff17435fc40fa7f558c7c4fb7517337f9d578d3dc855451e69e85e40b5f5a72120b8f2315a457ef2725e9f6806e6728c93967a73994a898bfac10e92d4998195b4ff3b4a4319db933cd7a908a401f29eba9778ceeef84ef68bac3d69575b6ad6024f2e8a4b2991bbc899b87cab54004cb1026a6ad32e77ba8b0a0bad9a00eda979b033fb82f76b12cf2809ccfc3cff5246488fe5d60fbca9da559d289ca2aab808107e8e501a11bc61b08351615a684cdc5f0b600c0637757a481fe5194e6f366fb414116bc3967c6f5c4ad1020301000102820100014439607219fad56f6abe0d98615d2d2fce2042b800be7e08d2ae511c62bb14307e1b739fab2990ba5ccab689e90e7ef38cc96dbcbedddc324bc7cf110e2ac815d0a988761c75fe1b0333decd644208f4d0ca9d6118b99abbb1424bb8c66bb1e4509645e334d904d11c9ca18c7551885af1c998a4ea9bce12493367b3f7d943d5379e634421e3a787cbcb9d0de585fb2ee5036c60b4d083da7564970692fc23e99e8816be9c0804b22b708416df1bc31c44e142aaef9b032fa290e45bf6ed95edef3c129548e87bcab77c8d124f6c80e20a4140839d4ff2e814b6eb9e582c0ce0a054ac7b6c24947cedc757f45f360f47fbbd2bd9e13e10097a86cc9dd2ae4502818100c1cad8afac68aa46f8a4ac5c91bf625290fbe05459424132058833a0458cbd262081c434000aecb7a7c670439db189d57afb8c3aced582f40bd8993ec4d7e069c5400ec65f5c12997821f47eb77a49e6369a194ca5332f2322e51846cf9cc3b0a9e960254fbb6342772f4b092cee876fde3ecb29a4a0ea99e0b4b2caf572462b02818100e78803c15db7afe0ae7c6b8b56349621a74cc20d22a71a3ccb53e28da37ab7d262e33a3f8b3f6f18ed661d300e9992f2701cb9a2c3e1bf325c751a8984ca6b7de291e6fdec9ac1a66140e2a9efda30ba7f853490d5caa04f20bf34be04cab655852205f05be1aab5842b565d796ed4a8a39ccd1f9bc343f55bcd055cf70310f302818100b7c86f86eab2b80966748521a4f7237fba0fa4c7597f03e53469decbf829689867eba8eec7bb9492f781b1a5ee3f18c064497acbaaabc1ed3feec2264cf78dd3c144e6be2a615f223c53b753151ddc477f30d51d62ee0f9dfad1d91c0e7854fd8da5cd9094f4d94587524a8f0115954bfa3102eb133da83f166347cc42c984d102818100bcedca52b18cc061d14009e9cb5061e9d840d4602f94b7de3ff4957c0a988b038c59eb200b1a9a277720ca547ab56aa9963e7a648cfedb2bd7325f9333de915449dbd0e8077848e8e19736de80b044ef0a3bc22725ad909ec114058fc10d41380bc9359b6afe7c745e039717f38d32cee1a383e6750e2398456ec91f9118d96d028181009569f647192baefdb585cfad95713924464eb27d5e0ee79ec17ed853ea03a69002ebba36b3d1fc3e43202410aa3a235a0d79054e94da1183c070f90d230289afb7758d771f67657baf080acf6d498294dc3525be047781600023ce4eff89082b1b1696a25221d606cf06f2d8893f56e8b5d2a0a2bfa4709002e44a2d52e4d4be', NULL);
INSERT INTO public.signing_keys OVERRIDING SYSTEM VALUE VALUES (2, '3XCUGMY3MVAVJ2KW6XKOJEAHLI', '\x308204bc020100300d06092a864886f70d0101010500048204a6308204a20201000282010100adf9fd51ce2ffa7b40f1bc22c748be0c404c511db7979c341fb5f9f7a5f76d4e7ad23abff492eff4a98fd08c8d3f79a2a50c6148c3d48af3f8bd2f84777f1b3a2912f11992cc78bffa39dd641db1df361f5b5e450a74f4eb3323e481e37288e5115878069e0453f49a0af3e15cc8f423f064b8e9933dac7e5a284aee13258deb17d720cf5a6b03dd04c792500ab620b5b7d8b28d9b6e47015dff25f2a04cb0d6748016309cfd2b45dc1c88e22f8d35b431ccb8ac971aba1e05ace3ebc4e26a6c0c538372f42ae51082bb494a38d8dde197a459dfa76fde9a886b9977d4d9d2a751cb21622c77eb0bff6c1290be73a9b3b7c2f628996357d1312d9ba771d9006702030100010281ff4b181cbfb2c002de30aa270adbfa0a0e3fb2b150a26e4e7e3131db3389efc2be9d452116b9fab29868982aec800b65f54e4889b55ed1df286fb5394d7446e8f9b1c0fb508e8cb39229efd01fe6b160277c6173cf59342283630f9b12759a7a7c65804a4e90e64d56c726f31dd36ee9f29950e07ff18e2d665c8407d3bb6ffa51492388641adda3cee9b83c0665d798d4d36ce46218a40a25377ee3958906abc09898e257d2388c3c8f812d95799b1c396be536d45ce249d7350619a0c40c13636e087dda08b5c274c4496c50a6a5df85a57930e960e189c6e04454abc606fad9d378322a987b74635b9a66adc819f0a150931494818ec92160e54d71b5244d02818100dbb0f80ccbf43b09ef7c4929ba142b47621794dc1f626c0318c67c9269320066c4287c352425c856c35dc171611b56494f67bdf07bacf85ee19b9fb189fd446a715733b074814700af45413818cc43e029787172d8d1ea10e05d2e452f792a4cd20e704c539fe685f6b617f3c61df5a8c0200fb3ff092ee9200e93127179b51302818100cabad9ebf0549fe0dc781ee1aa228cc68cc2ed7c39f6b0a101b58548109f6c9b16a09fe99eeb61dfc96ad2d1c143571f844a05cc255c07e30f87ddf067aa704a91e67c0b6aab4101dd52d72ee9b108d0bbcafb39ad813068432d373709b25099802735fbaff4dc47ea9d0da6f8d815f7d7e2da83761f90b95a09c37362a275dd02818100bcf5651514a3d7d7fedda6cc3619bcf3e402266e82ac13fd41e50f269b467fa3e49a71e2ff59640c847372bc036b10f7734de6c81e883304e1060b001890f7b49a12080a80dae4e848d8c774e9975fd641b52fd73978abdba22f6369eca049ead34dc9f74c821f34207494fb7eef2be9de7e75233b7c7995d895d0982f74207302818018ccacb5d90b71175fc0edfe2b02d8f7bce66788c7ca6ea6f37f921353bd3cdae7f4b43b2eee9a6576cd3386e73e669cfb60d6beb75f3fb3be059fd7b5c6babfd4833e6f631819f6b16d5dd7664cfac81600e9a48f9dfb1ef600c4fd5d994b94cb8180700e8144a523851cd36d2379e47cab4a91c4546e2ece5ddd63f30fee9d02818100b05f525462945f218a8e147075ab158ebc0c08e5ff4d5917e77664910e65239623b4140924cf200b30922632817fd1b130a3173068368f2f1d3154d5f4b4e9aae6e310ee8f160fa8894795ce619e1c68e346fd96cc68955d77f74cd2c007804460513c1675940b92eb1df0501c8f3cafddc488bf8bbdfb16107fc6271dd17e4f', NULL);
INSERT INTO public.tokens VALUES ('\x2a97516c354b68848cdbd8f54a226a0a55b21ed138e207ad6c5cbb9c00aa5aea', 'de000000-0000-4000-8000-000000000001', 'infinity', '42df1ea4-6f1b-4eb6-a5f5-01f285b8b210', NULL, NULL, false, '2027-01-02 11:54:54.384419+00', false, '2027-01-02 11:54:56.062871+00', NULL, NULL, NULL, '2027-01-02 11:54:54.384419+00');
INSERT INTO public.tokens VALUES ('\xb6adcd4e6cd05f7579c17004a90416c8dbfd8e7f1bcc6a37f982aed7b8de9734', '543d3394-2739-4166-971b-b8791e2f41c6', '2027-01-16 11:54:56.147517+00', '8cf4a06a-5ee6-4331-8e69-82be9f7bb566', 'SIGN_IN', NULL, false, '2027-01-02 11:54:56.147517+00', false, '2027-01-02 11:54:56.152498+00', 'Go', NULL, NULL, '2027-01-02 11:54:56.147517+00');
INSERT INTO public.tokens VALUES ('\x0c0701ee5b1b28012b84dec20b761eaa1207f7660cc6a99249804bfb104c0804', '543d3394-2739-4166-971b-b8791e2f41c6', '9999-01-01 00:00:00+00', 'eeba5544-facb-4fe9-be7b-45226dad5d75', 'API_TOKEN', 'nightly', true, '2027-01-02 11:54:56.165563+00', false, NULL, NULL, NULL, NULL, '2027-01-02 11:54:56.165563+00');
INSERT INTO public.tokens VALUES ('\x6dc3b685b999d222e2de228929e7c954f95b9ae4a9873083e21fe02bf4957962', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '9999-01-01 00:00:00+00', '9e693f96-abbb-430d-8c7c-76d109166dc5', 'SIGN_IN', NULL, false, '2027-01-02 11:54:56.690319+00', false, '2027-01-02 11:54:56.692139+00', 'Go', NULL, NULL, '2027-01-02 11:54:56.690319+00');
INSERT INTO public.tokens VALUES ('\xa73b8fb2b8b07571f0401632ae18ba5eaa0202f11848c5355171b0282648ec68', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '9999-01-01 00:00:00+00', '291c0d5e-2bca-45a0-8545-2a2aeb58b088', 'API_TOKEN', 'sync', false, '2027-01-02 11:54:56.693639+00', true, NULL, NULL, NULL, NULL, '2027-01-02 11:54:56.693639+00');
INSERT INTO public.tokens VALUES ('\x01a187039f0d7d219cb7c80cb91db7286a0ad8cfe434eb0a785f3f4f3d75ca57', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '9999-01-01 00:00:00+00', '1896c0d2-a895-4fe1-980f-32a503ccbcca', 'SIGN_IN', NULL, false, '2027-01-02 11:54:56.699311+00', false, '2027-01-02 11:54:56.735346+00', 'Go', '05d00429-c3b3-43dc-ba63-660dc9f5b87b', NULL, '2027-01-02 11:54:56.699311+00');
INSERT INTO public.tokens VALUES ('\x2bcae6a0d6c23db3febb72d6ebbbd7e27ad1ae6236a1115738c8a98e9fb8a723', 'b1076035-9898-4a8e-b2ef-5f70699b8a75', '9999-01-01 00:00:00+00', '0995486f-8656-42af-baef-7a1c8008e6c7', 'SIGN_IN', NULL, false, '2027-01-02 11:54:56.735346+00', false, '2027-01-02 11:54:56.735346+00', NULL, '05d00429-c3b3-43dc-ba63-660dc9f5b87b', '1896c0d2-a895-4fe1-980f-32a503ccbcca', '2027-01-02 11:54:56.735346+00');
INSERT INTO public.tokens VALUES ('\xd08f7795df309ef5971948b40ae9853bed861419369d09ac7b8ece9bab9f458e', '8f176c2a-0012-4324-a591-34e1c07620df', '2027-01-16 11:54:56.874913+00', '9a573629-4247-4b57-9001-e9b4a77ee0e6', 'SIGN_IN', NULL, false, '2027-01-02 11:54:56.874913+00', false, '2027-01-02 11:54:56.879356+00', 'Go', NULL, NULL, '2027-01-02 11:54:56.874913+00');
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 1, '2027-01-02 11:54:54.3896+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "sample string 3", "field": "friendlyName", "before": null}, {"after": "sample string 4", "field": "notificationEmail", "before": null}, {"after": "5ea5138f-67a3-4204-a562-40a0f483fc02", "field": "personId", "before": null}, {"after": "sample string 5", "field": "remarks", "before": null}, {"after": "sample string 6", "field": "userName", "before": null}, {"after": ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda", "ac7d434e-18ee-4e64-8f0c-f577e3d822f8"], "field": "roleIds", "before": null}, {"after": 7, "field": "accountState", "before": null}, {"after": "2026-05-03T00:21:28.443023+02:00", "field": "lastPasswordChangeOn", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 10, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000001', 1, '2027-01-02 11:54:54.389742+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "System Administrator", "field": "friendlyName", "before": null}, {"after": "admin@example.org", "field": "notificationEmail", "before": null}, {"after": "admin", "field": "userName", "before": null}, {"after": ["56352545-2454-3453-2343-c74244653451"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000002', 1, '2027-01-02 11:54:54.389749+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Club Administrator", "field": "friendlyName", "before": null}, {"after": "clubadmin@example.org", "field": "notificationEmail", "before": null}, {"after": "clubadmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 1, '2027-01-02 11:54:54.389752+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Pilot", "field": "friendlyName", "before": null}, {"after": "pilot@example.org", "field": "notificationEmail", "before": null}, {"after": "pilot", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 1, '2027-01-02 11:54:54.389755+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Other Club Administrator", "field": "friendlyName", "before": null}, {"after": "otheradmin@example.org", "field": "notificationEmail", "before": null}, {"after": "otheradmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1, '2027-01-02 11:54:56.053338+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000002", "field": "clubId", "before": null}, {"after": "Élève pilote", "field": "friendlyName", "before": null}, {"after": "student@example.org", "field": "notificationEmail", "before": null}, {"after": "élève", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 2, "field": "accountState", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 2, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', 1, '2027-01-02 11:54:56.0534+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000001", "field": "clubId", "before": null}, {"after": "Präsident Süd", "field": "friendlyName", "before": null}, {"after": "board@example.org", "field": "notificationEmail", "before": null}, {"after": "44444444-dddd-4ddd-8ddd-000000000001", "field": "personId", "before": null}, {"after": "Winch, tow; 20 €", "field": "remarks", "before": null}, {"after": "präsident", "field": "userName", "before": null}, {"after": ["33333333-cccc-4ccc-8ccc-000000000001", "92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": "2017-01-15T11:20:05.0355449Z", "field": "lastPasswordChangeOn", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('01f83b7d-e2f0-47c2-9525-572fc931d00b', 1, '2027-01-02 11:54:56.066408+00', '731', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Straße 🛩", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "Ärger", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 2, '2027-01-02 11:54:56.070691+00', '732', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "personId", "before": "5ea5138f-67a3-4204-a562-40a0f483fc02"}, {"after": "two\r\nlines\u001b", "field": "remarks", "before": "sample string 5"}, {"after": "0001-01-01T00:00:00.0000001-05:30", "field": "lastPasswordChangeOn", "before": "2026-05-03T00:21:28.443023+02:00"}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 2, '2027-01-02 11:54:56.07371+00', '733', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T11:54:56.07325Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 2, '2027-01-02 11:54:56.077978+00', '734', 'DELETED', 'REST', 'de000000-0000-4000-8000-000000000001', '[]', NULL, NULL);
INSERT INTO public.user_history VALUES ('543d3394-2739-4166-971b-b8791e2f41c6', 1, '2027-01-02 11:54:56.135295+00', '737', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "guarded", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "guarded", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "fr", "field": "locale", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('543d3394-2739-4166-971b-b8791e2f41c6', 2, '2027-01-02 11:54:56.137727+00', '738', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T11:54:56.137419Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('543d3394-2739-4166-971b-b8791e2f41c6', 3, '2027-01-02 11:54:56.160317+00', '746', 'UPDATED', 'GRAPHQL', '543d3394-2739-4166-971b-b8791e2f41c6', '[{"after": true, "field": "hasSecondFactor", "before": false}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('da28cb97-f434-40bd-b686-02f50eaedb3f', 2, '2027-01-02 11:54:56.670391+00', '764', 'DELETED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[]', NULL, NULL);
INSERT INTO public.user_history VALUES ('da28cb97-f434-40bd-b686-02f50eaedb3f', 1, '2027-01-02 11:54:56.668442+00', '763', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', '727', NULL);
INSERT INTO public.user_history VALUES ('da28cb97-f434-40bd-b686-02f50eaedb3f', 3, '2027-01-02 11:54:56.673559+00', '765', 'ERASED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}]', '727', NULL);
INSERT INTO public.user_history VALUES ('14f6e9b4-ea87-4552-a3f8-46462a7b1b06', 1, '2027-01-02 11:54:56.680144+00', '768', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "invited", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "invited", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('b1076035-9898-4a8e-b2ef-5f70699b8a75', 1, '2027-01-02 11:54:56.684353+00', '771', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "numbered", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "numbered", "field": "userName", "before": null}, {"after": ["e57057d8-103a-485f-9d11-f4dfe9629c6a"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "NR-007", "field": "memberNumber", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('b1076035-9898-4a8e-b2ef-5f70699b8a75', 2, '2027-01-02 11:54:56.686393+00', '772', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T11:54:56.686097Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('b1076035-9898-4a8e-b2ef-5f70699b8a75', 3, '2027-01-02 11:54:56.740854+00', '785', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "05d00429-c3b3-43dc-ba63-660dc9f5b87b fls_secret_CIEDPGZQUJSUCNRG7QTM53YA4NDCCL7V43YGBLPMWGO4346COLIP fls_refresh_2TJOKOAFWNN7GMZW7CXONFRU2GZDY2C7Q6RH6FDRQUG4GS6X3VRQ.F27RODT3L2AFBNEFAGVHLPXTKGSS77JSPPLN6RBLDX6EDXJMHNYI XDBPNPHZGJQSVYSXAYAQA22NK4 fls_members_YOBJEYPVQJ3JPUT2CNZRFV5N2FMXSG2HDVNR2PDNQQQTFEJAICDK", "field": "remarks", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('4336b7c1-5a9b-4631-8ef4-afa909fc05f2', 1, '2027-01-02 11:54:56.74315+00', '786', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Once", "field": "friendlyName", "before": null}, {"after": "once@example.org", "field": "notificationEmail", "before": null}, {"after": "once", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 1, '2027-01-02 11:54:56.758559+00', '796', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "mover", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "mover", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 2, '2027-01-02 11:54:56.760471+00', '797', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": "8e290e99-b267-430c-a98d-9f61a5a99cad"}, {"after": ["549767a6-26bb-43f9-9690-15864e7a41a2"], "field": "roleIds", "before": []}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 3, '2027-01-02 11:54:56.762378+00', '798', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "a mistake", "field": "remarks", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 4, '2027-01-02 11:54:56.765402+00', '799', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "remarks", "before": "a mistake"}]', NULL, 3);
INSERT INTO public.user_history VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 5, '2027-01-02 11:54:56.767013+00', '800', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2027-01-02T11:54:56.766731Z", "field": "lastPasswordChangeOn", "before": null}]', NULL, NULL);
INSERT INTO public.user_history VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 6, '2027-01-02 11:54:56.885515+00', '813', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": 10, "field": "accountState", "before": 1}]', NULL, NULL);
INSERT INTO public.user_search VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', -1382983390062451255, 7, false, true, false, 'sample string 6
sample string 3
sample string 4', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000001', -8328995306884496363, 1, true, true, false, 'admin
system administrator
admin@example.org', '{56352545-2454-3453-2343-c74244653451}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000002', -1634830216127743111, 1, true, true, false, 'clubadmin
club administrator
clubadmin@example.org', '{92750a21-9bcd-ffff-2343-23b44724019b}', NULL);
INSERT INTO public.user_search VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1374213768156659491, 2, false, false, false, 'eleve
eleve pilote
student@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', -2299862022996319706, 1, true, true, false, 'prasident
praesident
prasident sud
prasident sued
praesident sud
praesident sued
board@example.org', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', NULL);
INSERT INTO public.user_search VALUES ('01f83b7d-e2f0-47c2-9525-572fc931d00b', 6542238559389570169, 1, false, true, false, 'arger
aerger
strasse 🛩
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000003', 553442172465075416, 1, true, true, false, 'pilot
pilot
pilot@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('543d3394-2739-4166-971b-b8791e2f41c6', -1740041791440967635, 1, true, true, true, 'guarded
guarded
user@example.org', '{}', '2027-01-02 11:54:56.147517+00');
INSERT INTO public.user_search VALUES ('14f6e9b4-ea87-4552-a3f8-46462a7b1b06', 3490616263165978594, 1, false, false, false, 'invited
invited
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('b1076035-9898-4a8e-b2ef-5f70699b8a75', 2329702200399838650, 1, true, true, false, 'numbered
numbered
user@example.org
nr-007', '{e57057d8-103a-485f-9d11-f4dfe9629c6a}', '2027-01-02 11:54:56.690319+00');
INSERT INTO public.user_search VALUES ('4336b7c1-5a9b-4631-8ef4-afa909fc05f2', 2307621644070654255, 1, false, false, false, 'once
once
once@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', -46112482817941770, 10, true, true, false, 'mover
mover
user@example.org', '{549767a6-26bb-43f9-9690-15864e7a41a2}', '2027-01-02 11:54:56.874913+00');
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000001', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'admin', 'admin', 'System Administrator', 'system administrator', 'admin@example.org', 'admin@example.org', NULL, NULL, '{56352545-2454-3453-2343-c74244653451}', 'system administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=8,t=1,p=1$ABg8wkNIU2vJqReaD/PD1A$d4yTTtiNTCRSRfk+hMdpjlu8QUtG8boAKEXAhjCgmaM', 1, 1, '2027-01-02 11:54:54.389742+00', '2027-01-02 11:54:54.389742+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000002', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'clubadmin', 'clubadmin', 'Club Administrator', 'club administrator', 'clubadmin@example.org', 'clubadmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=8,t=1,p=1$ABg8wkNIU2vJqReaD/PD1A$d4yTTtiNTCRSRfk+hMdpjlu8QUtG8boAKEXAhjCgmaM', 1, 1, '2027-01-02 11:54:54.389749+00', '2027-01-02 11:54:54.389749+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'élève', 'élève', 'Élève pilote', 'élève pilote', 'student@example.org', 'student@example.org', NULL, NULL, '{}', '', 2, NULL, true, false, 2, NULL, 1, 1, '2016-11-23 09:30:00+00', '2027-01-02 11:54:56.053338+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'präsident', 'präsident', 'Präsident Süd', 'präsident süd', 'board@example.org', 'board@example.org', '44444444-dddd-4ddd-8ddd-000000000001', 'Winch, tow; 20 €', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', 'windenführer, vereins-administrator', 1, '2017-01-15T11:20:05.0355449Z', false, true, 1, 'AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw==', 1, 1, '2016-03-04 08:00:00+00', '2027-01-02 11:54:56.0534+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('01f83b7d-e2f0-47c2-9525-572fc931d00b', 'c1000000-0000-4000-8000-000000000002', 'Ärger', 'ärger', 'Straße 🛩', 'strasse 🛩', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 1, '2027-01-02 11:54:56.066408+00', '2027-01-02 11:54:56.066408+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'sample string 6', 'sample string 6', 'sample string 3', 'sample string 3', 'sample string 4', 'sample string 4', NULL, 'two
lines', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', 'sample role 1, sample role 2', 7, '0001-01-01T00:00:00.0000001-05:30', true, true, 10, NULL, 1, 2, '2027-01-02 11:54:54.3896+00', '2027-01-02 11:54:56.070691+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'pilot', 'pilot', 'Pilot', 'pilot', 'pilot@example.org', 'pilot@example.org', NULL, NULL, '{}', '', 1, '2027-01-02T11:54:56.07325Z', false, true, 1, '$argon2id$v=19$m=8,t=1,p=1$MxuukBSxqHsi4ahIPNuHLg$ReHa/kK7b7WFL7pBoAKibn+LSuznYYzdHAMS2TAG0aU', 2, 2, '2027-01-02 11:54:54.389752+00', '2027-01-02 11:54:56.07371+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000004', 'c1000000-0000-4000-8000-000000000002', 'otheradmin', 'otheradmin', 'Other Club Administrator', 'other club administrator', 'otheradmin@example.org', 'otheradmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, NULL, 1, 2, '2027-01-02 11:54:54.389755+00', '2027-01-02 11:54:56.077978+00', '2027-01-02 11:54:56.077548+00', 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('4336b7c1-5a9b-4631-8ef4-afa909fc05f2', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'once', 'once', 'Once', 'once', 'once@example.org', 'once@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2027-01-02 11:54:56.74315+00', '2027-01-02 11:54:56.74315+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('543d3394-2739-4166-971b-b8791e2f41c6', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'guarded', 'guarded', 'guarded', 'guarded', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, '2027-01-02T11:54:56.137419Z', false, true, 1, '$argon2id$v=19$m=8,t=1,p=1$IbGa6xgkf8ykfqcIQ3PY7g$sMJH4JR6KkrSelGtd9Ahq7y8xt+O51deHflvynd8TTA', 2, 3, '2027-01-02 11:54:56.135295+00', '2027-01-02 11:54:56.160317+00', NULL, 0, NULL, 'fr', '2027-01-02 11:54:56.147517+00', true, NULL, NULL);
INSERT INTO public.users VALUES ('da28cb97-f434-40bd-b686-02f50eaedb3f', '8e290e99-b267-430c-a98d-9f61a5a99cad', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 3, '2027-01-02 11:54:56.668442+00', '2027-01-02 11:54:56.673559+00', '2027-01-02 11:54:56.670099+00', 0, '2027-01-02 11:54:56.673009+00', NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('14f6e9b4-ea87-4552-a3f8-46462a7b1b06', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'invited', 'invited', 'invited', 'invited', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2027-01-02 11:54:56.680144+00', '2027-01-02 11:54:56.680144+00', NULL, 0, NULL, NULL, NULL, false, NULL, NULL);
INSERT INTO public.users VALUES ('b1076035-9898-4a8e-b2ef-5f70699b8a75', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'numbered', 'numbered', 'numbered', 'numbered', 'user@example.org', 'user@example.org', NULL, '05d00429-c3b3-43dc-ba63-660dc9f5b87b fls_secret_CIEDPGZQUJSUCNRG7QTM53YA4NDCCL7V43YGBLPMWGO4346COLIP fls_refresh_2TJOKOAFWNN7GMZW7CXONFRU2GZDY2C7Q6RH6FDRQUG4GS6X3VRQ.F27RODT3L2AFBNEFAGVHLPXTKGSS77JSPPLN6RBLDX6EDXJMHNYI XDBPNPHZGJQSVYSXAYAQA22NK4 fls_members_YOBJEYPVQJ3JPUT2CNZRFV5N2FMXSG2HDVNR2PDNQQQTFEJAICDK', '{e57057d8-103a-485f-9d11-f4dfe9629c6a}', 'tow pilot', 1, '2027-01-02T11:54:56.686097Z', false, true, 1, '$argon2id$v=19$m=8,t=1,p=1$skN0iRwYamqQkPytW88Zsw$53ANYnRXkmUUw0wP+zHuLpAAFm0IT8RTTy7VvDVov9M', 2, 3, '2027-01-02 11:54:56.684353+00', '2027-01-02 11:54:56.740854+00', NULL, 0, NULL, NULL, '2027-01-02 11:54:56.690319+00', false, 'NR-007', 'nr-007');
INSERT INTO public.users VALUES ('8f176c2a-0012-4324-a591-34e1c07620df', 'c1000000-0000-4000-8000-000000000002', 'mover', 'mover', 'mover', 'mover', 'user@example.org', 'user@example.org', NULL, NULL, '{549767a6-26bb-43f9-9690-15864e7a41a2}', 'board', 10, '2027-01-02T11:54:56.766731Z', false, true, 1, '$argon2id$v=19$m=8,t=1,p=1$VhDIsaSX/QAG7/i0Tohz/w$ej6o5TRGcaBALonvRJKs9jMOIXBDJEXE/VkRN/CJmes', 5, 6, '2027-01-02 11:54:56.758559+00', '2027-01-02 11:54:56.885515+00', NULL, 0, NULL, NULL, '2027-01-02 11:54:56.874913+00', false, NULL, NULL);
INSERT INTO public.webhooks VALUES ('4fe8b66c-f4d7-4297-82a5-28d0b45aed1e', 'https://hook.invalid/', NULL, 'whsec_yxhH+YWhcSlE7HTlwzb4jx9rhJypKowmggMQb7R73Eo=', 'de000000-0000-4000-8000-000000000001', '2027-01-02 11:54:56.745308+00', '1wWSBv____________________8', NULL, NULL, NULL, NULL, 0, '9999-01-01 00:00:00+00', NULL, '1970-01-01 00:00:00+00');
SELECT pg_catalog.setval('public.deliveries_id_seq', 4, true);
SELECT pg_catalog.setval('public.mail_queue_id_seq', 1, false);
SELECT pg_catalog.setval('public.security_alerts_id_seq', 5, true);
SELECT pg_catalog.setval('public.security_events_id_seq', 28, true);
SELECT pg_catalog.setval('public.signing_keys_number_seq', 2, true);
ALTER TABLE ONLY public.alert_mailboxes
    ADD CONSTRAINT alert_mailboxes_pkey PRIMARY KEY (recipient_id, address);
ALTER TABLE ONLY public.app_confirmations
    ADD CONSTRAINT app_confirmations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.app_sign_ins
    ADD CONSTRAINT app_sign_ins_code_hash_key UNIQUE (code_hash);
ALTER TABLE ONLY public.app_sign_ins
    ADD CONSTRAINT app_sign_ins_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.clubs
    ADD CONSTRAINT clubs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.departures
    ADD CONSTRAINT departures_pkey PRIMARY KEY (club_id, user_id, version);
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.logout_notices
    ADD CONSTRAINT logout_notices_pkey PRIMARY KEY (sign_in_id);
ALTER TABLE ONLY public.logout_receivers
    ADD CONSTRAINT logout_receivers_pkey PRIMARY KEY (app_id);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.mail_trouble
    ADD CONSTRAINT mail_trouble_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.password_attempts
    ADD CONSTRAINT password_attempts_pkey PRIMARY KEY (name_hash);
ALTER TABLE ONLY public.proved_addresses
    ADD CONSTRAINT proved_addresses_key_hash_key UNIQUE (key_hash);
ALTER TABLE ONLY public.proved_addresses
    ADD CONSTRAINT proved_addresses_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.reset_requests
    ADD CONSTRAINT reset_requests_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.retry_keys
    ADD CONSTRAINT retry_keys_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_key_key UNIQUE (key);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.security_alerts
    ADD CONSTRAINT security_alerts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.security_events
    ADD CONSTRAINT security_events_pkey PRIMARY KEY (kind, at, id);
ALTER TABLE ONLY public.sign_in_record
    ADD CONSTRAINT sign_in_record_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.submissions
    ADD CONSTRAINT submissions_pkey PRIMARY KEY (sender_hash);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_id_key UNIQUE (id);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_pkey PRIMARY KEY (user_id, version);
ALTER TABLE ONLY public.user_search
    ADD CONSTRAINT user_search_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (id);
CREATE INDEX app_confirmations_by_session ON public.app_confirmations USING btree (session_id);
CREATE INDEX app_sign_ins_by_former_session ON public.app_sign_ins USING btree (former_session_hash) WHERE (former_session_hash IS NOT NULL);
CREATE INDEX app_sign_ins_by_session ON public.app_sign_ins USING btree (session_id);
CREATE INDEX app_sign_ins_by_session_hash ON public.app_sign_ins USING btree (session_hash);
CREATE INDEX clubs_by_name ON public.clubs USING btree ("left"(public.plain_key(name_key), 200));
CREATE INDEX codes_by_delivery ON public.codes USING btree (delivery_id);
CREATE INDEX codes_by_maker ON public.codes USING btree (maker_id) WHERE (maker_id IS NOT NULL);
CREATE INDEX codes_by_user ON public.codes USING btree (user_id);
CREATE INDEX deliveries_awaited ON public.deliveries USING btree (due_at, id) WHERE ((state = 'QUEUED'::text) AND is_awaited);
CREATE INDEX deliveries_by_turn ON public.deliveries USING btree (club_id, ((kind = 'INVITATION'::text)), due_at, id) WHERE ((state = 'QUEUED'::text) AND (NOT is_awaited));
CREATE INDEX deliveries_by_user ON public.deliveries USING btree (user_id, id);
CREATE INDEX deliveries_doubted ON public.deliveries USING btree (doubted_at) WHERE ((state = 'QUEUED'::text) AND (doubted_at IS NOT NULL));
CREATE INDEX deliveries_queued ON public.deliveries USING btree (due_at) WHERE (state = 'QUEUED'::text);
CREATE INDEX deliveries_taken ON public.deliveries USING btree (tried_at) WHERE ((state = ANY (ARRAY['SENT'::text, 'USED'::text])) AND (tried_at IS NOT NULL));
CREATE INDEX logout_notices_by_app ON public.logout_notices USING btree (app_id, failures, due_at);
CREATE INDEX mail_queue_by_time ON public.mail_queue USING btree (due_at);
CREATE INDEX mail_queue_by_user ON public.mail_queue USING btree (user_id);
CREATE INDEX retry_keys_by_expiry ON public.retry_keys USING btree (expires_at);
CREATE INDEX roles_by_club ON public.roles USING btree (club_id) WHERE (deleted_at IS NULL);
CREATE INDEX security_alerts_by_mailbox ON public.security_alerts USING btree (recipient_id, address, id);
CREATE INDEX security_events_by_actor ON public.security_events USING btree (actor_id, kind, at, id) WHERE (actor_id IS NOT NULL);
CREATE INDEX security_events_by_club ON public.security_events USING btree (club_id, kind, at, id) WHERE (club_id IS NOT NULL);
CREATE INDEX security_events_by_user ON public.security_events USING btree (user_id, kind, at, id) WHERE (user_id IS NOT NULL);
CREATE UNIQUE INDEX security_events_counted ON public.security_events USING btree (hour, user_id, kind) WHERE (hour IS NOT NULL);
CREATE INDEX security_events_done_to_others ON public.security_events USING btree (actor_id, kind, at, id) WHERE ((actor_id IS NOT NULL) AND (user_id IS DISTINCT FROM actor_id));
CREATE INDEX tokens_by_app ON public.tokens USING btree (app_id) WHERE (app_id IS NOT NULL);
CREATE INDEX tokens_by_parent ON public.tokens USING btree (parent_id) WHERE (parent_id IS NOT NULL);
CREATE INDEX tokens_by_user ON public.tokens USING btree (user_id);
CREATE INDEX user_history_by_time ON public.user_history USING btree (at);
CREATE INDEX user_history_feed ON public.user_history USING btree (xid, user_id);
CREATE INDEX users_by_club ON public.users USING btree (club_id, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_creation ON public.users USING btree (created_at, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_email ON public.users USING btree ("left"(public.plain_key(email_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_friendly_name ON public.users USING btree ("left"(public.plain_key(friendly_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_last_sign_in ON public.users USING btree (COALESCE(last_sign_in_at, '1970-01-01 00:00:00+00'::timestamp with time zone), "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_name ON public.users USING btree ("left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_person ON public.users USING btree (person_id) WHERE (person_id IS NOT NULL);
CREATE INDEX users_by_roles ON public.users USING btree ("left"(public.plain_key(roles_key), 200), roles_key, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_state ON public.users USING btree (public.state_name_key(account_state), "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_deleted ON public.users USING btree ("left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NOT NULL);
CREATE INDEX users_deleted_by_club ON public.users USING btree (club_id) WHERE (deleted_at IS NOT NULL);
CREATE UNIQUE INDEX users_name_free ON public.users USING btree (public.name_identity(name_key), name_variant) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_name_key_free ON public.users USING btree (name_key) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_number_free ON public.users USING btree (number_key, club_id) WHERE ((number_key IS NOT NULL) AND (deleted_at IS NULL));
CREATE INDEX users_search ON public.user_search USING gin (text public.gin_trgm_ops);
CREATE INDEX users_system_administrators ON public.users USING btree (id) WHERE ((deleted_at IS NULL) AND (account_state = public.active_state()) AND (public.system_administrator() = ANY (role_ids)));
CREATE TRIGGER app_sign_ins_find_session BEFORE INSERT OR UPDATE OF session_id ON public.app_sign_ins FOR EACH ROW WHEN ((new.session_id IS NULL)) EXECUTE FUNCTION public.find_session_of_app_sign_in();
CREATE TRIGGER apps_club_is_not_deleted BEFORE INSERT OR UPDATE OF club_id ON public.apps FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
CREATE TRIGGER apps_role_exists BEFORE INSERT OR UPDATE OF role_id, club_id ON public.apps FOR EACH ROW WHEN ((new.role_id IS NOT NULL)) EXECUTE FUNCTION public.look_up_app_role();
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, key, club_id OR TRUNCATE ON public.roles FOR EACH STATEMENT EXECUTE FUNCTION public.keep_roles();
CREATE TRIGGER roles_club_is_not_deleted BEFORE INSERT ON public.roles FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
CREATE TRIGGER roles_resort_holders AFTER UPDATE OF name_key ON public.roles FOR EACH ROW WHEN ((new.name_key <> old.name_key)) EXECUTE FUNCTION public.resort_role_holders();
CREATE TRIGGER tokens_add_logout_notice AFTER DELETE ON public.tokens FOR EACH ROW WHEN (((old.app_id IS NOT NULL) AND (old.parent_id IS NULL) AND (old.last_used_at IS NOT NULL))) EXECUTE FUNCTION public.add_logout_notice();
CREATE TRIGGER user_history_stays_in_feed BEFORE UPDATE ON public.user_history FOR EACH ROW EXECUTE FUNCTION public.keep_history_in_feed();
CREATE TRIGGER users_add_to_search AFTER INSERT ON public.users REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.add_to_search();
CREATE TRIGGER users_club_is_not_deleted BEFORE INSERT OR UPDATE OF club_id ON public.users FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
CREATE TRIGGER users_forget_name_variant BEFORE UPDATE OF name_key, deleted_at ON public.users FOR EACH ROW WHEN ((old.name_variant <> 0)) EXECUTE FUNCTION public.forget_name_variant();
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((old.deleted_at IS NULL) AND (old.account_state = public.active_state()) AND (public.system_administrator() = ANY (old.role_ids)))) EXECUTE FUNCTION public.keep_system_administrator();
CREATE TRIGGER users_list_departure AFTER UPDATE OF club_id ON public.users FOR EACH ROW WHEN ((old.club_id <> new.club_id)) EXECUTE FUNCTION public.list_departure();
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids, club_id ON public.users FOR EACH ROW EXECUTE FUNCTION public.look_up_roles();
CREATE TRIGGER users_update_search AFTER UPDATE OF name_key, friendly_key, email_key, number_key, deleted_at, account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at ON public.users FOR EACH ROW EXECUTE FUNCTION public.update_search();
CREATE TRIGGER users_void_handed_over_codes AFTER UPDATE OF role_ids ON public.users FOR EACH ROW WHEN ((new.role_ids && public.leading_roles())) EXECUTE FUNCTION public.void_handed_over_codes();
CREATE TRIGGER webhooks_club_is_not_deleted BEFORE INSERT ON public.webhooks FOR EACH ROW EXECUTE FUNCTION public.refuse_deleted_club();
ALTER TABLE ONLY public.app_confirmations
    ADD CONSTRAINT app_confirmations_session_id_fkey FOREIGN KEY (session_id) REFERENCES public.tokens(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.app_sign_ins
    ADD CONSTRAINT app_sign_ins_id_fkey FOREIGN KEY (id) REFERENCES public.tokens(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_club_id_fkey FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_maker_id_fkey FOREIGN KEY (maker_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_role_id_fkey FOREIGN KEY (role_id) REFERENCES public.roles(id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_delivery_id_fkey FOREIGN KEY (delivery_id) REFERENCES public.deliveries(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.proved_addresses
    ADD CONSTRAINT proved_addresses_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.reset_requests
    ADD CONSTRAINT reset_requests_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_club_id_fkey FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_app_id_fkey FOREIGN KEY (app_id) REFERENCES public.apps(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.tokens(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_club_exists FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_club_id_fkey FOREIGN KEY (club_id) REFERENCES public.clubs(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_maker_id_fkey FOREIGN KEY (maker_id) REFERENCES public.users(id);
