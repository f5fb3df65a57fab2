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
CREATE FUNCTION public.add_to_search() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO user_search SELECT found.* FROM added, search_row(added) AS found WHERE added.deleted_at IS NULL;
    RETURN NULL;
END $$;
CREATE FUNCTION public.drop_second_factor() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM second_factors WHERE user_id = NEW.id;
    RETURN NULL;
END $$;
CREATE FUNCTION public.erase_deliveries() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM deliveries WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id;
    RETURN NULL;
END $$;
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
CREATE FUNCTION public.locked_state() RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$SELECT 2$$;
CREATE FUNCTION public.look_up_roles() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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
CREATE FUNCTION public.refuse_sign_in_without_code() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF (SELECT has_second_factor FROM users WHERE id = NEW.user_id) THEN
        RAISE EXCEPTION 'this user has a second factor, which only a newer flsusers can check';
    END IF;
    RETURN NEW;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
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
    has_second_factor boolean DEFAULT false NOT NULL
)
WITH (fillfactor='85');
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
$$;
CREATE FUNCTION public.spellings(key text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$
    SELECT CASE WHEN plain_punctuation(key) = key THEN umlaut_spellings(key) ELSE
        umlaut_spellings(key) || E'\n' || umlaut_spellings(plain_punctuation(key))
    END
$$;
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
CREATE FUNCTION public.void_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id;
    DELETE FROM mail_queue WHERE user_id = NEW.id AND kind IN ('INVITATION', 'RESET');
    UPDATE deliveries SET state = 'EXPIRED', reason = NULL
    WHERE user_id = NEW.id AND state = 'QUEUED' AND kind IN ('INVITATION', 'RESET', 'ADDRESS_REQUEST');
    RETURN NULL;
END $$;
CREATE FUNCTION public.void_confirming_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    DELETE FROM codes WHERE user_id = NEW.id AND purpose IN ('INVITATION', 'NEW_ADDRESS', 'HANDED_OVER');
    RETURN NULL;
END $$;
CREATE FUNCTION public.void_handed_over_codes() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF NEW.club_id <> OLD.club_id OR NEW.role_ids && privileged_roles() AND NOT OLD.role_ids && privileged_roles() THEN
        DELETE FROM codes WHERE user_id = NEW.id AND purpose = 'HANDED_OVER';
    END IF;
    RETURN NULL;
END $$;
CREATE VIEW public.active_system_administrators AS
 SELECT users.id
   FROM public.users
  WHERE ((users.deleted_at IS NULL) AND (users.account_state = public.active_state()) AND (public.system_administrator() = ANY (users.role_ids)));
CREATE TABLE public.clubs (
    id uuid NOT NULL,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.codes (
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    purpose text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    maker_id uuid,
    delivery_id bigint,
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
CREATE TABLE public.history_origin (
    identity text
);
CREATE TABLE public.installation (
    only_row boolean DEFAULT true NOT NULL,
    demo boolean DEFAULT false NOT NULL,
    CONSTRAINT installation_only_row_check CHECK (only_row)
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
    CONSTRAINT mail_trouble_only_row_check CHECK (only_row)
);
CREATE TABLE public.password_attempts (
    name_hash bytea NOT NULL,
    attempts integer NOT NULL,
    last_at timestamp with time zone NOT NULL
);
CREATE TABLE public.reset_requests (
    user_id uuid NOT NULL,
    times timestamp with time zone[] NOT NULL
);
CREATE TABLE public.roles (
    id uuid NOT NULL,
    key public.required_text,
    name public.required_text,
    name_key text NOT NULL COLLATE pg_catalog."C"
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
CREATE TABLE public.sign_in_record (
    only_row boolean DEFAULT true NOT NULL,
    since timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT sign_in_record_only_row_check CHECK (only_row)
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
    edited_in xid
);
INSERT INTO public.clubs VALUES ('8e290e99-b267-430c-a98d-9f61a5a99cad', 'Demo Gliding Club', 'demo gliding club');
INSERT INTO public.clubs VALUES ('c1000000-0000-4000-8000-000000000002', 'Other Gliding Club', 'other gliding club');
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000001', 'Segelfluggruppe Süd', 'segelfluggruppe süd');
INSERT INTO public.clubs VALUES ('11111111-aaaa-4aaa-8aaa-000000000002', 'Club de vol à voile', 'club de vol à voile');
INSERT INTO public.codes VALUES ('\xdf124b389aee0088defc6e85af15207a640fe67fa822b5bbf7abcbcf3781ed31', '9dfff2d6-111d-4ba4-a324-848d731fc36c', 'NEW_ADDRESS', '9999-01-01 00:00:00+00', NULL, 2);
INSERT INTO public.codes VALUES ('\x3d96a458120e68868ccca6bad66be3fc8df4627a6b7372d69b98d3ba7688774d', 'de000000-0000-4000-8000-000000000003', 'HANDED_OVER', 'infinity', 'de000000-0000-4000-8000-000000000001', 3);
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (1, '9dfff2d6-111d-4ba4-a324-848d731fc36c', 'SECOND_FACTOR_ON', 'SENT', '2026-12-24 11:57:52.490127+00', '9dfff2d6-111d-4ba4-a324-848d731fc36c', 'user@example.org', '', NULL, NULL, true, false, 1, '2026-12-24 11:58:00.878037+00');
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (2, '9dfff2d6-111d-4ba4-a324-848d731fc36c', 'ADDRESS_REQUEST', 'SENT', '2026-12-24 11:57:52.596328+00', '9dfff2d6-111d-4ba4-a324-848d731fc36c', 'new@example.org', '', '9999-01-01 00:00:00+00', NULL, true, true, 1, '2026-12-24 11:58:00.876461+00');
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (3, 'de000000-0000-4000-8000-000000000003', 'PASSWORD_LINK', 'HANDED_OVER', '2026-12-24 11:57:52.91183+00', 'de000000-0000-4000-8000-000000000001', '', '', '2026-12-25 11:57:52.910673+00', NULL, false, false, 0, '2026-12-24 11:57:52.910673+00');
INSERT INTO public.deliveries OVERRIDING SYSTEM VALUE VALUES (4, '71aa1a75-860e-405a-8b1f-ff5d612c85d6', 'INVITATION', 'QUEUED', '2026-12-24 11:57:52.917636+00', NULL, 'user@example.org', '', NULL, NULL, false, false, 0, '2026-12-24 11:57:52.917533+00');
INSERT INTO public.history_origin VALUES ('7722838527355729141/16563');
INSERT INTO public.installation VALUES (true, true);
INSERT INTO public.password_attempts VALUES ('\x6973dddd3ef9cb6a2932702f31777faad9c9bf3124d147a84f31aadb6d139546', 5, 'infinity');
INSERT INTO public.password_attempts VALUES ('\xe7da2135b6d3a82d5242bbb5d7b8534e5841356c6973e1d479ce41e41dd6215b', 0, '2026-12-24 11:57:52.567143+00');
INSERT INTO public.roles VALUES ('56352545-2454-3453-2343-c74244653451', 'SystemAdministrator', 'System Administrator', 'system administrator');
INSERT INTO public.roles VALUES ('92750a21-9bcd-ffff-2343-23b44724019b', 'ClubAdministrator', 'Vereins-Administrator', 'vereins-administrator');
INSERT INTO public.roles VALUES ('187a8729-92bc-2932-ac83-15f14724019b', 'FlightOperator', 'Segelflugleiter', 'segelflugleiter');
INSERT INTO public.roles VALUES ('7b1ea495-c1c2-49ec-8859-93c5817704a8', 'WorkflowExecutor', 'Workflow Executor', 'workflow executor');
INSERT INTO public.roles VALUES ('02ae20ad-c15d-4e1c-b9f6-96c36d633cda', 'SampleRole1', 'Sample Role 1', 'sample role 1');
INSERT INTO public.roles VALUES ('ac7d434e-18ee-4e64-8f0c-f577e3d822f8', 'SampleRole2', 'Sample Role 2', 'sample role 2');
INSERT INTO public.roles VALUES ('33333333-cccc-4ccc-8ccc-000000000001', 'WinchOperator', 'Windenführer', 'windenführer');
INSERT INTO public.schema_migrations VALUES (1, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (2, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (3, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (4, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (5, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (6, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (7, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (8, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (9, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.schema_migrations VALUES (10, '2026-12-24 11:57:46.384423+00');
INSERT INTO public.second_factors VALUES ('9dfff2d6-111d-4ba4-a324-848d731fc36c', 'JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP', '\xa4b45e00d235fc5235ca684846231ccd632e9c555ce92c03caec02c4c258806a', 0, '{"\\x97be36eeec4215c4fc37e8df4ebdd0b3e06d87f7561e7f435915d52ca690f3a5","\\x24f92d5875f8373605099278c32e32262db8789aec32f8164eefc249a6648820","\\xc68bab37627797de4fc283a70ec2d64de6794d53a217ff658c04f924e392d1a3","\\xa07442776207c97e7da9885eefe64128ee5dece84ac40fcf91617adaeb8527dd","\\x50e3342dece4b7ca1b089b756224097730e0c80a31c46e50d252fb8d07f44fb1","\\xd561aa1266043f3f3345931c49ead58181e9daf5933f2a8a2d4b06b48015c264","\\xe32d488834ea7086b0a6afd74a52a152cfb3077fe920ab9c540179567ee3f81f","\\xf9bc1f56e3b17f955000282d26f9f522e20c567156d5b434a752dc827dd8e014","\\x57d9cbcfa6608d5578adfa5305d2c9ca89ded787c655763e4c23268137ebcbb8","\\x12d4fa8e67c1d775f2c17c6ba8348fe78ea5a2316153c64d4384c88cb3ac8805"}');
INSERT INTO public.sign_in_record VALUES (true, '2026-12-24 11:57:52.123843+00');
INSERT INTO public.tokens VALUES ('\x2a97516c354b68848cdbd8f54a226a0a55b21ed138e207ad6c5cbb9c00aa5aea', 'de000000-0000-4000-8000-000000000001', 'infinity', '460a8419-f4ed-4cb7-8db3-c89c2cda691a', NULL, NULL, false, '2026-12-24 11:57:46.467998+00');
INSERT INTO public.tokens VALUES ('\xa4b45e00d235fc5235ca684846231ccd632e9c555ce92c03caec02c4c258806a', '9dfff2d6-111d-4ba4-a324-848d731fc36c', '2027-01-07 11:57:52.408792+00', '28fa85a4-611a-4d60-8517-cc228cfd2639', 'SIGN_IN', NULL, false, '2026-12-24 11:57:52.408792+00');
INSERT INTO public.tokens VALUES ('\x0c0701ee5b1b28012b84dec20b761eaa1207f7660cc6a99249804bfb104c0804', '9dfff2d6-111d-4ba4-a324-848d731fc36c', '9999-01-01 00:00:00+00', 'ef6347c9-eb03-4198-832a-17454da8e764', 'API_TOKEN', 'nightly', true, '2026-12-24 11:57:52.563307+00');
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 1, '2026-12-24 11:57:46.52924+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "sample string 3", "field": "friendlyName", "before": null}, {"after": "sample string 4", "field": "notificationEmail", "before": null}, {"after": "5ea5138f-67a3-4204-a562-40a0f483fc02", "field": "personId", "before": null}, {"after": "sample string 5", "field": "remarks", "before": null}, {"after": "sample string 6", "field": "userName", "before": null}, {"after": ["02ae20ad-c15d-4e1c-b9f6-96c36d633cda", "ac7d434e-18ee-4e64-8f0c-f577e3d822f8"], "field": "roleIds", "before": null}, {"after": 7, "field": "accountState", "before": null}, {"after": "2026-05-03T00:21:28.443023+02:00", "field": "lastPasswordChangeOn", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 10, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000001', 1, '2026-12-24 11:57:46.529533+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "System Administrator", "field": "friendlyName", "before": null}, {"after": "admin@example.org", "field": "notificationEmail", "before": null}, {"after": "admin", "field": "userName", "before": null}, {"after": ["56352545-2454-3453-2343-c74244653451"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000002', 1, '2026-12-24 11:57:46.529546+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Club Administrator", "field": "friendlyName", "before": null}, {"after": "clubadmin@example.org", "field": "notificationEmail", "before": null}, {"after": "clubadmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 1, '2026-12-24 11:57:46.529553+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "Pilot", "field": "friendlyName", "before": null}, {"after": "pilot@example.org", "field": "notificationEmail", "before": null}, {"after": "pilot", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 1, '2026-12-24 11:57:46.529559+00', '727', 'CREATED', 'COMMAND_LINE', NULL, '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Other Club Administrator", "field": "friendlyName", "before": null}, {"after": "otheradmin@example.org", "field": "notificationEmail", "before": null}, {"after": "otheradmin", "field": "userName", "before": null}, {"after": ["92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', 1, '2026-12-24 11:57:52.132716+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000002", "field": "clubId", "before": null}, {"after": "Élève pilote", "field": "friendlyName", "before": null}, {"after": "student@example.org", "field": "notificationEmail", "before": null}, {"after": "élève", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 2, "field": "accountState", "before": null}, {"after": true, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 2, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', 1, '2026-12-24 11:57:52.13278+00', '729', 'CREATED', 'IMPORT', NULL, '[{"after": "11111111-aaaa-4aaa-8aaa-000000000001", "field": "clubId", "before": null}, {"after": "Präsident Süd", "field": "friendlyName", "before": null}, {"after": "board@example.org", "field": "notificationEmail", "before": null}, {"after": "44444444-dddd-4ddd-8ddd-000000000001", "field": "personId", "before": null}, {"after": "Winch, tow; 20 €", "field": "remarks", "before": null}, {"after": "präsident", "field": "userName", "before": null}, {"after": ["33333333-cccc-4ccc-8ccc-000000000001", "92750a21-9bcd-ffff-2343-23b44724019b"], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": "2017-01-15T11:20:05.0355449Z", "field": "lastPasswordChangeOn", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('8820ce1c-d9cb-4f7f-87ec-d2a3fe490252', 1, '2026-12-24 11:57:52.161552+00', '730', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "c1000000-0000-4000-8000-000000000002", "field": "clubId", "before": null}, {"after": "Straße 🛩", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "Ärger", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', 2, '2026-12-24 11:57:52.169802+00', '731', 'UPDATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": null, "field": "personId", "before": "5ea5138f-67a3-4204-a562-40a0f483fc02"}, {"after": "two\r\nlines\u001b", "field": "remarks", "before": "sample string 5"}, {"after": "0001-01-01T00:00:00.0000001-05:30", "field": "lastPasswordChangeOn", "before": "2026-05-03T00:21:28.443023+02:00"}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000003', 2, '2026-12-24 11:57:52.227421+00', '732', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2026-12-24T11:57:52.226617Z", "field": "lastPasswordChangeOn", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('de000000-0000-4000-8000-000000000004', 2, '2026-12-24 11:57:52.233242+00', '733', 'DELETED', 'REST', 'de000000-0000-4000-8000-000000000001', '[]', NULL);
INSERT INTO public.user_history VALUES ('9dfff2d6-111d-4ba4-a324-848d731fc36c', 1, '2026-12-24 11:57:52.272497+00', '736', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "guarded", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "guarded", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}, {"after": "fr", "field": "locale", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('9dfff2d6-111d-4ba4-a324-848d731fc36c', 2, '2026-12-24 11:57:52.353831+00', '737', 'PASSWORD_CHANGED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "2026-12-24T11:57:52.353295Z", "field": "lastPasswordChangeOn", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('9dfff2d6-111d-4ba4-a324-848d731fc36c', 3, '2026-12-24 11:57:52.486343+00', '744', 'UPDATED', 'GRAPHQL', '9dfff2d6-111d-4ba4-a324-848d731fc36c', '[{"after": true, "field": "hasSecondFactor", "before": false}]', NULL);
INSERT INTO public.user_history VALUES ('408bd243-2046-432c-a3ef-dd052d4b3f52', 2, '2026-12-24 11:57:52.900677+00', '761', 'DELETED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[]', NULL);
INSERT INTO public.user_history VALUES ('408bd243-2046-432c-a3ef-dd052d4b3f52', 1, '2026-12-24 11:57:52.896596+00', '760', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": null, "field": "friendlyName", "before": null}, {"after": null, "field": "notificationEmail", "before": null}, {"after": null, "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": true, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', '727');
INSERT INTO public.user_history VALUES ('408bd243-2046-432c-a3ef-dd052d4b3f52', 3, '2026-12-24 11:57:52.908677+00', '762', 'ERASED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "(erased)", "field": "friendlyName", "before": null}, {"after": "(erased)", "field": "notificationEmail", "before": null}, {"after": "(erased)", "field": "userName", "before": null}]', NULL);
INSERT INTO public.user_history VALUES ('71aa1a75-860e-405a-8b1f-ff5d612c85d6', 1, '2026-12-24 11:57:52.915935+00', '765', 'CREATED', 'GRAPHQL', 'de000000-0000-4000-8000-000000000001', '[{"after": "8e290e99-b267-430c-a98d-9f61a5a99cad", "field": "clubId", "before": null}, {"after": "invited", "field": "friendlyName", "before": null}, {"after": "user@example.org", "field": "notificationEmail", "before": null}, {"after": "invited", "field": "userName", "before": null}, {"after": [], "field": "roleIds", "before": null}, {"after": 1, "field": "accountState", "before": null}, {"after": false, "field": "forcePasswordChangeNextLogon", "before": null}, {"after": false, "field": "emailConfirmed", "before": null}, {"after": 1, "field": "languageId", "before": null}]', NULL);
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
INSERT INTO public.user_search VALUES ('8820ce1c-d9cb-4f7f-87ec-d2a3fe490252', 6542238559389570169, 1, false, true, false, 'arger
aerger
strasse 🛩
user@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('de000000-0000-4000-8000-000000000003', 553442172465075416, 1, true, true, false, 'pilot
pilot
pilot@example.org', '{}', NULL);
INSERT INTO public.user_search VALUES ('9dfff2d6-111d-4ba4-a324-848d731fc36c', -1740041791440967635, 1, true, true, true, 'guarded
guarded
user@example.org', '{}', '2026-12-24 11:57:52.408792+00');
INSERT INTO public.user_search VALUES ('71aa1a75-860e-405a-8b1f-ff5d612c85d6', 3490616263165978594, 1, false, false, false, 'invited
invited
user@example.org', '{}', NULL);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000001', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'admin', 'admin', 'System Administrator', 'system administrator', 'admin@example.org', 'admin@example.org', NULL, NULL, '{56352545-2454-3453-2343-c74244653451}', 'system administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$IHsMJa1c/rtcPkhcQFIbBA$w0XPhygRhmPcKLaIWqhukhRJcGW7scchAIUjuhTf8UM', 1, 1, '2026-12-24 11:57:46.529533+00', '2026-12-24 11:57:46.529533+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000002', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'clubadmin', 'clubadmin', 'Club Administrator', 'club administrator', 'clubadmin@example.org', 'clubadmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$IHsMJa1c/rtcPkhcQFIbBA$w0XPhygRhmPcKLaIWqhukhRJcGW7scchAIUjuhTf8UM', 1, 1, '2026-12-24 11:57:46.529546+00', '2026-12-24 11:57:46.529546+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000002', '11111111-aaaa-4aaa-8aaa-000000000002', 'élève', 'élève', 'Élève pilote', 'élève pilote', 'student@example.org', 'student@example.org', NULL, NULL, '{}', '', 2, NULL, true, false, 2, NULL, 1, 1, '2016-11-23 09:30:00+00', '2026-12-24 11:57:52.132716+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('22222222-bbbb-4bbb-8bbb-000000000001', '11111111-aaaa-4aaa-8aaa-000000000001', 'präsident', 'präsident', 'Präsident Süd', 'präsident süd', 'board@example.org', 'board@example.org', '44444444-dddd-4ddd-8ddd-000000000001', 'Winch, tow; 20 €', '{33333333-cccc-4ccc-8ccc-000000000001,92750a21-9bcd-ffff-2343-23b44724019b}', 'windenführer, vereins-administrator', 1, '2017-01-15T11:20:05.0355449Z', false, true, 1, 'AAABAgMEBQYHCAkKCwwNDg93J2N3DDfS0DCky1XVAGhWACbN4DJkK15Zho+xT39VOw==', 1, 1, '2016-03-04 08:00:00+00', '2026-12-24 11:57:52.13278+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('8820ce1c-d9cb-4f7f-87ec-d2a3fe490252', 'c1000000-0000-4000-8000-000000000002', 'Ärger', 'ärger', 'Straße 🛩', 'strasse 🛩', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 1, '2026-12-24 11:57:52.161552+00', '2026-12-24 11:57:52.161552+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('aedd15db-c7a6-4337-9053-ee4145bb55aa', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'sample string 6', 'sample string 6', 'sample string 3', 'sample string 3', 'sample string 4', 'sample string 4', NULL, 'two
lines', '{02ae20ad-c15d-4e1c-b9f6-96c36d633cda,ac7d434e-18ee-4e64-8f0c-f577e3d822f8}', 'sample role 1, sample role 2', 7, '0001-01-01T00:00:00.0000001-05:30', true, true, 10, NULL, 1, 2, '2026-12-24 11:57:46.52924+00', '2026-12-24 11:57:52.169802+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000003', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'pilot', 'pilot', 'Pilot', 'pilot', 'pilot@example.org', 'pilot@example.org', NULL, NULL, '{}', '', 1, '2026-12-24T11:57:52.226617Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$pOubUu1QYc1U2iOOWalCkA$7X+Out1NbOxnWGM00nNs6eeLNu4SI2ivodXsTPYn0Wk', 2, 2, '2026-12-24 11:57:46.529553+00', '2026-12-24 11:57:52.227421+00', NULL, 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('de000000-0000-4000-8000-000000000004', 'c1000000-0000-4000-8000-000000000002', 'otheradmin', 'otheradmin', 'Other Club Administrator', 'other club administrator', 'otheradmin@example.org', 'otheradmin@example.org', NULL, NULL, '{92750a21-9bcd-ffff-2343-23b44724019b}', 'vereins-administrator', 1, NULL, false, true, 1, NULL, 1, 2, '2026-12-24 11:57:46.529559+00', '2026-12-24 11:57:52.233242+00', '2026-12-24 11:57:52.232562+00', 0, NULL, NULL, NULL, false);
INSERT INTO public.users VALUES ('9dfff2d6-111d-4ba4-a324-848d731fc36c', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'guarded', 'guarded', 'guarded', 'guarded', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, '2026-12-24T11:57:52.353295Z', false, true, 1, '$argon2id$v=19$m=19456,t=2,p=1$Axjf8D5r4uS0Sd+JuyvQcA$IIPP6KuSpBTURxzlAWIMx6P+kQybO4Yzh+c0TYfRKlw', 2, 3, '2026-12-24 11:57:52.272497+00', '2026-12-24 11:57:52.486343+00', NULL, 0, NULL, 'fr', '2026-12-24 11:57:52.408792+00', true);
INSERT INTO public.users VALUES ('408bd243-2046-432c-a3ef-dd052d4b3f52', '8e290e99-b267-430c-a98d-9f61a5a99cad', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', '(erased)', NULL, NULL, '{}', '', 1, NULL, false, true, 1, NULL, 1, 3, '2026-12-24 11:57:52.896596+00', '2026-12-24 11:57:52.908677+00', '2026-12-24 11:57:52.900274+00', 0, '2026-12-24 11:57:52.905452+00', NULL, NULL, false);
INSERT INTO public.users VALUES ('71aa1a75-860e-405a-8b1f-ff5d612c85d6', '8e290e99-b267-430c-a98d-9f61a5a99cad', 'invited', 'invited', 'invited', 'invited', 'user@example.org', 'user@example.org', NULL, NULL, '{}', '', 1, NULL, false, false, 1, NULL, 1, 1, '2026-12-24 11:57:52.915935+00', '2026-12-24 11:57:52.915935+00', NULL, 0, NULL, NULL, NULL, false);
SELECT pg_catalog.setval('public.deliveries_id_seq', 4, true);
SELECT pg_catalog.setval('public.mail_queue_id_seq', 1, false);
ALTER TABLE ONLY public.clubs
    ADD CONSTRAINT clubs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.installation
    ADD CONSTRAINT installation_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.mail_trouble
    ADD CONSTRAINT mail_trouble_pkey PRIMARY KEY (only_row);
ALTER TABLE ONLY public.password_attempts
    ADD CONSTRAINT password_attempts_pkey PRIMARY KEY (name_hash);
ALTER TABLE ONLY public.reset_requests
    ADD CONSTRAINT reset_requests_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_key_key UNIQUE (key);
ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_pkey PRIMARY KEY (user_id);
ALTER TABLE ONLY public.sign_in_record
    ADD CONSTRAINT sign_in_record_pkey PRIMARY KEY (only_row);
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
CREATE INDEX clubs_by_name ON public.clubs USING btree ("left"(public.plain_key(name_key), 200));
CREATE INDEX codes_by_delivery ON public.codes USING btree (delivery_id);
CREATE INDEX codes_by_maker ON public.codes USING btree (maker_id) WHERE (maker_id IS NOT NULL);
CREATE INDEX codes_by_user ON public.codes USING btree (user_id);
CREATE INDEX deliveries_by_user ON public.deliveries USING btree (user_id, id);
CREATE INDEX deliveries_queued ON public.deliveries USING btree (due_at) WHERE (state = 'QUEUED'::text);
CREATE INDEX mail_queue_by_time ON public.mail_queue USING btree (due_at);
CREATE INDEX mail_queue_by_user ON public.mail_queue USING btree (user_id);
CREATE INDEX tokens_by_user ON public.tokens USING btree (user_id);
CREATE INDEX user_history_by_time ON public.user_history USING btree (at);
CREATE INDEX user_history_feed ON public.user_history USING btree (xid, user_id);
CREATE INDEX users_by_club ON public.users USING btree (club_id, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_creation ON public.users USING btree (created_at, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_email ON public.users USING btree ("left"(public.plain_key(email_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_friendly_name ON public.users USING btree ("left"(public.plain_key(friendly_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_last_sign_in ON public.users USING btree (COALESCE(last_sign_in_at, '1970-01-01 00:00:00+00'::timestamp with time zone), "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_name ON public.users USING btree ("left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_roles ON public.users USING btree ("left"(public.plain_key(roles_key), 200), roles_key, "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_by_state ON public.users USING btree (public.state_name_key(account_state), "left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NULL);
CREATE INDEX users_deleted ON public.users USING btree ("left"(public.plain_key(name_key), 200)) WHERE (deleted_at IS NOT NULL);
CREATE UNIQUE INDEX users_name_free ON public.users USING btree (public.name_identity(name_key), name_variant) WHERE (deleted_at IS NULL);
CREATE UNIQUE INDEX users_name_key_free ON public.users USING btree (name_key) WHERE (deleted_at IS NULL);
CREATE INDEX users_search ON public.user_search USING gin (text public.gin_trgm_ops);
CREATE INDEX users_system_administrators ON public.users USING btree (id) WHERE ((deleted_at IS NULL) AND (account_state = public.active_state()) AND (public.system_administrator() = ANY (role_ids)));
CREATE TRIGGER roles_are_permanent BEFORE DELETE OR UPDATE OF id, name_key OR TRUNCATE ON public.roles FOR EACH STATEMENT EXECUTE FUNCTION public.keep_roles();
CREATE TRIGGER tokens_need_second_factor BEFORE INSERT ON public.tokens FOR EACH ROW WHEN ((new.kind IS NULL)) EXECUTE FUNCTION public.refuse_sign_in_without_code();
CREATE TRIGGER user_history_stays_in_feed BEFORE UPDATE ON public.user_history FOR EACH ROW EXECUTE FUNCTION public.keep_history_in_feed();
CREATE TRIGGER users_add_to_search AFTER INSERT ON public.users REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.add_to_search();
CREATE TRIGGER users_drop_second_factor AFTER UPDATE OF has_second_factor, erased_at ON public.users FOR EACH ROW WHEN (((NOT new.has_second_factor) OR (new.erased_at IS NOT NULL))) EXECUTE FUNCTION public.drop_second_factor();
CREATE TRIGGER users_erase_deliveries AFTER UPDATE OF erased_at ON public.users FOR EACH ROW EXECUTE FUNCTION public.erase_deliveries();
CREATE TRIGGER users_forget_name_variant BEFORE UPDATE OF name_key, deleted_at ON public.users FOR EACH ROW WHEN ((old.name_variant <> 0)) EXECUTE FUNCTION public.forget_name_variant();
CREATE TRIGGER users_keep_system_administrator AFTER DELETE OR UPDATE OF role_ids, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((old.deleted_at IS NULL) AND (old.account_state = public.active_state()) AND (public.system_administrator() = ANY (old.role_ids)))) EXECUTE FUNCTION public.keep_system_administrator();
CREATE TRIGGER users_roles_exist BEFORE INSERT OR UPDATE OF role_ids ON public.users FOR EACH ROW EXECUTE FUNCTION public.look_up_roles();
CREATE TRIGGER users_update_search AFTER UPDATE OF name_key, friendly_key, email_key, deleted_at, account_state, password_hash, email_confirmed, has_second_factor, role_ids, last_sign_in_at ON public.users FOR EACH ROW EXECUTE FUNCTION public.update_search();
CREATE TRIGGER users_void_codes AFTER UPDATE OF password_version, notification_email, account_state, deleted_at ON public.users FOR EACH ROW WHEN (((new.password_version <> old.password_version) OR ((new.notification_email)::text <> (old.notification_email)::text) OR (new.account_state <> public.active_state()) OR (new.deleted_at IS NOT NULL))) EXECUTE FUNCTION public.void_codes();
CREATE TRIGGER users_void_confirming_codes AFTER UPDATE OF email_confirmed ON public.users FOR EACH ROW WHEN ((old.email_confirmed AND (NOT new.email_confirmed))) EXECUTE FUNCTION public.void_confirming_codes();
CREATE TRIGGER users_void_handed_over_codes AFTER UPDATE OF club_id, role_ids ON public.users FOR EACH ROW EXECUTE FUNCTION public.void_handed_over_codes();
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_delivery_id_fkey FOREIGN KEY (delivery_id) REFERENCES public.deliveries(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.deliveries
    ADD CONSTRAINT deliveries_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.mail_queue
    ADD CONSTRAINT mail_queue_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.reset_requests
    ADD CONSTRAINT reset_requests_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.second_factors
    ADD CONSTRAINT second_factors_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.user_history
    ADD CONSTRAINT user_history_user_id_fkey FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_club_exists FOREIGN KEY (club_id) REFERENCES public.clubs(id);
