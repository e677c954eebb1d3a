import django.db.models.deletion
import django.utils.timezone
import scheduling.models.feeds
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('wards', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Candidate',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('penalty', models.FloatField()),
                ('hard', models.JSONField(blank=True, default=list)),
                ('objectives', models.JSONField(default=dict)),
                ('refusals', models.PositiveIntegerField(default=0)),
                ('figures', models.JSONField(blank=True, default=dict, help_text="In the ward's terms.")),
                ('superseded', models.BooleanField(default=False)),
            ],
            options={
                'ordering': ['penalty', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='CalendarFeed',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('token', models.CharField(default=scheduling.models.feeds.new_token, max_length=64, unique=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('member', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='calendar_feed', to='wards.member')),
            ],
        ),
        migrations.CreateModel(
            name='Period',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('start', models.DateField(verbose_name='first day')),
                ('end', models.DateField(verbose_name='last day')),
                ('requests_open', models.BooleanField(default=True, verbose_name='open for requests')),
                ('deadline', models.DateField(blank=True, null=True, verbose_name='last day for requests')),
                ('pins', models.JSONField(blank=True, default=list, editable=False)),
                ('baseline', models.JSONField(blank=True, editable=False, null=True)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='periods', to='wards.ward')),
            ],
            options={
                'ordering': ['start'],
            },
        ),
        migrations.CreateModel(
            name='Draft',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('pins', models.JSONField(blank=True, default=dict, help_text="For each nurse's key, the days that are pinned.")),
                ('revision', models.PositiveIntegerField(default=0, help_text='Rises with every change.')),
                ('updated_at', models.DateTimeField(auto_now=True)),
                ('candidate', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='drafts', to='scheduling.candidate')),
                ('period', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, related_name='draft', to='scheduling.period')),
            ],
        ),
        migrations.CreateModel(
            name='BankShift',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('date', models.DateField()),
                ('shift', models.CharField(help_text='The key of a shift type.', max_length=64)),
                ('grade', models.CharField(blank=True, help_text='The key of a grade.', max_length=64)),
                ('skills', models.JSONField(blank=True, default=list, help_text='Keys of skills.')),
                ('supplier', models.CharField(choices=[('bank', 'Bank'), ('agency', 'Agency')], default='bank', max_length=8, verbose_name='from')),
                ('name', models.CharField(blank=True, max_length=200, verbose_name='name or booking')),
                ('filled_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('filled_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('period', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='bank_shifts', to='scheduling.period')),
            ],
            options={
                'ordering': ['date', 'pk'],
            },
        ),
        migrations.CreateModel(
            name='Roster',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1)),
                ('is_current', models.BooleanField(default=True)),
                ('cells', models.JSONField(help_text="For each nurse's key, a shift key or null a day.")),
                ('snapshot', models.JSONField(help_text='The ward document that it was checked against.')),
                ('tallies', models.JSONField(blank=True, default=dict, help_text="What it adds to each nurse's history.")),
                ('origin', models.CharField(choices=[('candidate', 'Chosen from a search'), ('draft', 'Adjusted by hand'), ('repair', 'Repair'), ('stand_in', 'Stand-in'), ('swap', 'Swap')], default='candidate', max_length=16)),
                ('reason', models.TextField(blank=True, help_text='Why it may break a hard rule.')),
                ('published_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('period', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='rosters', to='scheduling.period')),
                ('published_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-version'],
            },
        ),
        migrations.CreateModel(
            name='Run',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('key', models.CharField(blank=True, help_text='Makes a retry harmless.', max_length=200)),
                ('purpose', models.CharField(choices=[('generate', 'Generate'), ('more_like_this', 'More like this'), ('regenerate', 'Regenerate around pins'), ('why_not', 'Why not?'), ('repair', 'Repair')], default='generate', max_length=16)),
                ('context', models.JSONField(blank=True, default=dict, help_text='What it was started for.')),
                ('snapshot', models.JSONField(help_text='The ward document that was searched.')),
                ('fingerprint', models.CharField(help_text="Of the period's document then.", max_length=64)),
                ('objectives', models.JSONField(blank=True, default=list)),
                ('engine', models.CharField(default='auto', max_length=32)),
                ('options', models.JSONField(blank=True, default=dict, help_text="The engine's own.")),
                ('seconds', models.FloatField(default=30)),
                ('seed', models.PositiveIntegerField(default=0)),
                ('initial', models.JSONField(blank=True, default=list, help_text='Rosters to start from.')),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Searching'), ('done', 'Finished'), ('stopped', 'Stopped'), ('failed', 'Failed')], db_index=True, default='queued', max_length=16)),
                ('stopping', models.BooleanField(default=False, help_text='Its workers are saving their last.')),
                ('failure', models.CharField(blank=True, choices=[('engine', 'The search failed because of a fault in Wardrota, which has been logged.'), ('interrupted', 'The search was interrupted, and no worker could finish it.'), ('unclaimed', 'No worker took up the search within an hour.')], max_length=16)),
                ('revision', models.PositiveIntegerField(default=0, help_text='Rises as the archive changes.')),
                ('bounds', models.JSONField(blank=True, default=dict, help_text='The same, by objective.')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('started_at', models.DateTimeField(blank=True, null=True)),
                ('finished_at', models.DateTimeField(blank=True, null=True)),
                ('period', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='runs', to='scheduling.period')),
                ('started_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.AddField(
            model_name='candidate',
            name='run',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='candidates', to='scheduling.run'),
        ),
        migrations.CreateModel(
            name='Search',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveSmallIntegerField()),
                ('state', models.CharField(choices=[('queued', 'Waiting'), ('running', 'Searching'), ('done', 'Finished'), ('stopped', 'Stopped'), ('failed', 'Failed')], db_index=True, default='queued', max_length=16)),
                ('attempt', models.PositiveSmallIntegerField(default=0, help_text='How often it was taken up.')),
                ('worker', models.CharField(blank=True, max_length=200)),
                ('heartbeat', models.DateTimeField(default=django.utils.timezone.now, help_text='Or when it was queued.')),
                ('sent_at', models.DateTimeField(blank=True, help_text='To the broker.', null=True)),
                ('run', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='searches', to='scheduling.run')),
            ],
            options={
                'verbose_name_plural': 'searches',
                'ordering': ['number'],
            },
        ),
        migrations.CreateModel(
            name='Swap',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('shifts', models.JSONField(help_text="For each date, the proposer's and the colleague's shift when it was proposed.")),
                ('state', models.CharField(choices=[('proposed', 'Waiting for the colleague'), ('agreed', 'Waiting for a manager'), ('approved', 'Approved'), ('declined', 'Declined by the colleague'), ('refused', 'Refused by a manager'), ('withdrawn', 'Withdrawn')], default='proposed', max_length=16)),
                ('answer', models.CharField(blank=True, max_length=500, verbose_name='message to both nurses')),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('colleague', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps_offered', to='wards.nurse')),
                ('decided_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('period', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps', to='scheduling.period')),
                ('proposer', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='swaps_proposed', to='wards.nurse')),
                ('roster', models.ForeignKey(blank=True, help_text='The version that it made.', null=True, on_delete=django.db.models.deletion.SET_NULL, to='scheduling.roster')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Upload',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('staff', 'Staff list'), ('demand', 'Demand'), ('requests', 'Requests and leave'), ('roster', 'Past roster')], max_length=16)),
                ('name', models.CharField(blank=True, max_length=255)),
                ('content', models.BinaryField()),
                ('answers', models.JSONField(blank=True, default=dict)),
                ('created_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('period', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='scheduling.period')),
                ('user', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='uploads', to='wards.ward')),
            ],
        ),
        migrations.CreateModel(
            name='Worker',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200)),
                ('queue', models.CharField(choices=[('searches', 'Searches'), ('repairs', 'Repairs')], max_length=16)),
                ('ready', models.BooleanField(default=False)),
                ('heartbeat', models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('name', 'queue'), name='one_worker_for_a_name')],
            },
        ),
        migrations.CreateModel(
            name='Alias',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('question', models.CharField(help_text='Such as code:ld or nurse:annie.', max_length=220)),
                ('answer', models.CharField(max_length=220)),
                ('ward', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='aliases', to='wards.ward')),
            ],
            options={
                'verbose_name_plural': 'aliases',
                'ordering': ['question'],
                'constraints': [models.UniqueConstraint(fields=('ward', 'question'), name='one_meaning_for_a_word')],
            },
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
