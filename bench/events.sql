-- Fills the security log with 1,000,000 events, spread over the last year. Most are sign-ins, as in a real one.
-- A third belong to club 1, and a tenth to user 1. User 2 has one event, and it is the oldest.
INSERT INTO security_events (kind, at, actor_id, actor_user_name, user_id, club_id, subject_id, subject_name, cause, device, request_id)
SELECT kind, now() - (1000000 - n) * interval '30 seconds',
       CASE WHEN kind <> 'SIGN_IN_FAILED' THEN md5(who::text)::uuid END, CASE WHEN kind <> 'SIGN_IN_FAILED' THEN 'user' || who END,
       md5(who::text)::uuid, md5('club' || who / 200)::uuid,
       CASE WHEN kind LIKE 'AP%' THEN md5('subject')::uuid END, CASE WHEN kind LIKE 'AP%' THEN 'Wiki' END,
       CASE WHEN kind = 'SIGN_IN_FAILED' THEN 'WRONG_PASSWORD' END, 'Firefox on Android', left(md5(n::text), 16)
FROM generate_series(1, 1000000) AS n,
     LATERAL (SELECT abs(hashint4(n)::bigint) AS dice) AS thrown,
     LATERAL (SELECT CASE WHEN n = 1 THEN 2 WHEN n % 10 = 0 THEN 1 WHEN n % 10 < 4 THEN 200 + dice % 200 ELSE 3 + dice % (:users - 2) END AS who) AS chosen,
     LATERAL (SELECT CASE WHEN n < 1000 THEN 'API_TOKEN_CREATED' WHEN dice % 97 = 0 THEN 'DATA_DOWNLOADED' WHEN dice % 11 = 0 THEN 'SIGN_IN_FAILED'
         WHEN dice % 3 = 0 THEN 'APP_SIGNED_IN' ELSE 'SIGNED_IN' END AS kind) AS named;
