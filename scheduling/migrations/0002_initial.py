import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('scheduling', '0001_initial'),
        ('wards', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='alias',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='aliases', to='wards.ward'),
        ),
        migrations.AddField(
            model_name='bankshift',
            name='filled_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='calendarfeed',
            name='member',
            field=models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='calendar_feed', to='wards.member'),
        ),
        migrations.AddField(
            model_name='draft',
            name='candidate',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='drafts', to='scheduling.candidate'),
        ),
        migrations.AddField(
            model_name='period',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='periods', to='wards.ward'),
        ),
        migrations.AddField(
            model_name='draft',
            name='period',
            field=models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='draft', to='scheduling.period'),
        ),
        migrations.AddField(
            model_name='bankshift',
            name='period',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='bank_shifts', to='scheduling.period'),
        ),
        migrations.AddField(
            model_name='roster',
            name='period',
            field=models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='rosters', to='scheduling.period'),
        ),
        migrations.AddField(
            model_name='roster',
            name='published_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='run',
            name='period',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='runs', to='scheduling.period'),
        ),
        migrations.AddField(
            model_name='run',
            name='started_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='candidate',
            name='run',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='candidates', to='scheduling.run'),
        ),
        migrations.AddField(
            model_name='search',
            name='run',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='searches', to='scheduling.run'),
        ),
        migrations.AddField(
            model_name='swap',
            name='colleague',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps_offered', to='wards.nurse'),
        ),
        migrations.AddField(
            model_name='swap',
            name='decided_by',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='swap',
            name='period',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps', to='scheduling.period'),
        ),
        migrations.AddField(
            model_name='swap',
            name='proposer',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps_proposed', to='wards.nurse'),
        ),
        migrations.AddField(
            model_name='swap',
            name='roster',
            field=models.ForeignKey(blank=True, help_text='The version that it made.', null=True, on_delete=django.db.models.deletion.SET_NULL, to='scheduling.roster'),
        ),
        migrations.AddField(
            model_name='upload',
            name='period',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='scheduling.period'),
        ),
        migrations.AddField(
            model_name='upload',
            name='user',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='upload',
            name='ward',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='uploads', to='wards.ward'),
        ),
        migrations.AddConstraint(
            model_name='worker',
            constraint=models.UniqueConstraint(fields=('name', 'queue'), name='one_worker_for_a_name'),
        ),
        migrations.AddConstraint(
            model_name='alias',
            constraint=models.UniqueConstraint(fields=('ward', 'question'), name='one_meaning_for_a_word'),
        ),
        migrations.AddConstraint(
            model_name='period',
            constraint=models.UniqueConstraint(fields=('ward', 'start'), name='one_period_for_a_start'),
        ),
        migrations.AddConstraint(
            model_name='period',
            constraint=models.CheckConstraint(condition=models.Q(('end__gte', models.F('start')), ('start__isnull', True), ('end__isnull', True), _connector='OR'), name='period_begins_before_it_ends', violation_error_message='The last day cannot be before the first.'),
        ),
        migrations.AddConstraint(
            model_name='roster',
            constraint=models.UniqueConstraint(fields=('period', 'version'), name='one_roster_for_a_version'),
        ),
        migrations.AddConstraint(
            model_name='roster',
            constraint=models.UniqueConstraint(condition=models.Q(('is_current', True)), fields=('period',), name='one_current_roster'),
        ),
        migrations.AddConstraint(
            model_name='run',
            constraint=models.UniqueConstraint(condition=models.Q(('key', ''), _negated=True), fields=('period', 'key'), name='one_run_for_a_key'),
        ),
        migrations.AddConstraint(
            model_name='search',
            constraint=models.UniqueConstraint(fields=('run', 'number'), name='one_search_for_a_number'),
        ),
        migrations.AddConstraint(
            model_name='swap',
            constraint=models.CheckConstraint(condition=models.Q(('proposer', models.F('colleague')), _negated=True), name='swap_takes_two'),
        ),
    ]
